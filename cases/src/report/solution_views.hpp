#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "ahat/detail/reports/animation.hpp"

#include "report/animation_plan.hpp"
#include "report/snapshot_plots.hpp"

namespace ahat::detail::cases {

/// What a report shows of the snapshots.
struct SolutionViews {
  reports::Animation animation;

  /// The SnapshotPlots of each field: of its values if they are real, and else of their moduli.
  std::vector<reports::Figure> figures{};

  /// Over time, for each field that has an exact solution.
  std::vector<reports::Series> errors{};
};

/// Makes SolutionViews, in memory that does not grow with the snapshots. All its calls are
/// collective. Only the first rank has the geometry of a divided mesh, so it draws that alone, from
/// one gathered snapshot at a time.
template <StateScalar Scalar>
class ViewCollector {
 public:
  /// The run has reached `last_time`, which may fall short of its end.
  ViewCollector(const ParsedCase& spec, const SnapshotTimes& snapshots, double last_time);

  bool wants(std::int64_t snapshot) const;

  /// Takes the snapshots that it wants, in their order.
  void add(std::int64_t snapshot, const ConstVectorRef<Scalar>& u);

  /// Takes the state at `last_time`, and whether the step after it failed. `exact` may be null.
  SolutionViews finish(const Vector<Scalar>& u, const Vector<Scalar>* exact, bool failed);

 private:
  /// Whether the snapshot precedes the last state, and lies on this stride.
  bool is_taken(std::int64_t snapshot, std::int64_t stride) const {
    return snapshot < earlier_snapshots_ && snapshot % stride == 0;
  }
  bool measures_error(std::int64_t snapshot) const;

  Index points() const { return static_cast<Index>(spec_.space.points().count); }
  Vector<double> plotted_values(const ConstVectorRef<Scalar>& u, int field) const;
  bool draws() const { return raster_ != nullptr; }

  /// The state as this rank draws it.
  Vector<Scalar> gathered(const ConstVectorRef<Scalar>& u) const;

  void draw(std::int64_t snapshot, const ConstVectorRef<Scalar>& u);
  void finish_drawing(const Vector<Scalar>& u, const Vector<Scalar>* exact, bool failed);
  void add_frame(double t, const ConstVectorRef<Scalar>& u);
  void add_errors(double t, const Vector<Scalar>& u);

  const CaseDomain& divided_;            ///< the space of the run
  std::optional<ParsedCase> undivided_;  ///< for a divided mesh, the case as if on one rank
  const ParsedCase& spec_;               ///< as it is drawn
  SnapshotTimes snapshots_;
  double last_time_;
  std::int64_t earlier_snapshots_;
  std::vector<int> exact_fields_;
  AnimationPlan plan_{};
  std::unique_ptr<Raster> raster_;
  FieldPlots plots_;
  SolutionViews views_{};
};

}  // namespace ahat::detail::cases
