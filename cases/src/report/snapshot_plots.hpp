#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "ahat/detail/reports/figure.hpp"

#include "case/case_domain.hpp"
#include "run/run_schedule.hpp"

namespace ahat::detail::cases {

/// Collects plots of a real field over a run, in memory that does not grow with the snapshots.
/// Their data are the files solution*.csv.
class SnapshotPlots {
 public:
  virtual ~SnapshotPlots() = default;

  virtual bool wants(std::int64_t snapshot) const = 0;
  virtual void add(std::int64_t snapshot, const Vector<double>& field) = 0;

  /// Adds the last good state, and the exact one unless that is null, and returns the figure.
  virtual reports::Figure finish(double t, const Vector<double>& field,
                                 const Vector<double>* exact) = 0;
};

using FieldPlots = std::vector<std::unique_ptr<SnapshotPlots>>;

/// For each label, a field over the space's one axis and time, with profiles.
FieldPlots make_line_plots(const CaseDomain& space, const SnapshotTimes& snapshots,
                           const std::vector<std::string>& labels);

/// An upper bound on the SVG of one such figure, which has 480 × 251 pixels and eight profiles.
inline constexpr double bytes_of_line_plots = 300'000;

/// For each label, a field on the space's plane or its three mid-planes, at three times.
FieldPlots make_plane_plots(const CaseDomain& space, const SnapshotTimes& snapshots,
                            const std::vector<std::string>& labels);

}  // namespace ahat::detail::cases
