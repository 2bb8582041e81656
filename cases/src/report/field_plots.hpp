#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "report/snapshot_plots.hpp"

namespace ahat::detail::cases {

/// SnapshotPlots of each field of a case: of its values if they are real, and else of their moduli.
template <StateScalar Scalar>
class FieldPlots {
 public:
  FieldPlots(const ParsedCase& spec, const SnapshotTimes& snapshots);

  bool wants(std::int64_t snapshot) const { return plots_.front()->wants(snapshot); }
  void add(std::int64_t snapshot, const ConstVectorRef<Scalar>& u);

  /// A figure for each field. `exact` may be null.
  std::vector<reports::Figure> finish(double t, const Vector<Scalar>& u,
                                      const Vector<Scalar>* exact);

 private:
  Vector<double> plotted_values(const ConstVectorRef<Scalar>& u, int field) const;

  const ParsedCase& spec_;
  std::vector<std::unique_ptr<SnapshotPlots>> plots_;
};

}  // namespace ahat::detail::cases
