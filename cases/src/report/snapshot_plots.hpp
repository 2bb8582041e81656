#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "ahat/detail/reports/figure.hpp"

#include "case/case_domain.hpp"
#include "run/run_schedule.hpp"

namespace ahat::detail::cases {

/// Collects plots of a real field over a run, in memory that does not grow with the snapshots.
class SnapshotPlots {
 public:
  virtual ~SnapshotPlots() = default;

  virtual bool wants(std::int64_t snapshot) const = 0;
  virtual void add(std::int64_t snapshot, const Vector<double>& field) = 0;

  /// Adds the last good state, and the exact one unless that is null, and returns the figure.
  virtual reports::Figure finish(double t, const Vector<double>& field,
                                 const Vector<double>* exact) = 0;
};

/// Line plots or plane plots, whichever suit the space. `label` names the field.
std::unique_ptr<SnapshotPlots> make_snapshot_plots(const CaseDomain& space,
                                                   const SnapshotTimes& snapshots,
                                                   const std::string& label);

/// The field over one axis and time, with profiles. The axis −1 stands for the index.
std::unique_ptr<SnapshotPlots> make_line_plots(const CaseDomain& space, int axis,
                                               const SnapshotTimes& snapshots,
                                               const std::string& label);

/// The field on the plane of two axes, or on the three mid-planes of three, at three times.
std::unique_ptr<SnapshotPlots> make_plane_plots(const CaseDomain& space,
                                                const std::vector<int>& axes,
                                                const SnapshotTimes& snapshots,
                                                const std::string& label);

/// The consecutive points that one pixel stands for.
struct IndexRange {
  Index first;
  Index last;
};

std::vector<IndexRange> ranges_of(Index points, Index most);
std::vector<double> centres_of(const std::vector<IndexRange>& ranges, const Vector<double>& x);

/// Where values share a pixel, it shows the one of largest modulus, so that no peak is lost.
inline double extreme(double a, double b) { return std::abs(b) > std::abs(a) ? b : a; }

/// The plane of two axes, through the middle of a space.
struct Slice {
  int across = 0;
  int up = 1;
  double level = 0;  ///< the third coordinate, if the space has one

  /// A picture of bounded size, from a value for each point. It is NaN where the space is not.
  /// All ranks draw together.
  std::function<reports::GridData(const Vector<double>&)> draw{};

  int normal() const { return 3 - across - up; }
};

/// The space must extend along both axes.
Slice slice_of(const CaseDomain& space, int across, int up);

}  // namespace ahat::detail::cases
