#pragma once

#include <optional>

#include "control/error_estimator.hpp"

namespace ahat::detail {

/// Whether the rounding errors of a solve are small where the solution is. A transform spreads
/// those of the largest values to every point.
bool has_local_rounding(const Model& model, LinearSolver choice);

/// Looks for errors of fixed steps that shorter steps would not reveal, at a cost that a smooth run
/// does not notice.
class FixedStepChecks {
 public:
  FixedStepChecks(CollocationStep& step, const Certificate& certificate, LinearSolver choice,
                  Work& work);

  /// For a step that is being accepted.
  void follow_step(Findings& findings);

  /// For a snapshot between the ends of the last step.
  void check_interpolation(double t, Findings& findings);

  void serialize(Archive& archive);

 private:
  PerField last_term();

  CollocationStep& step_;
  const Certificate& certificate_;
  LinearSolver choice_;
  Work& work_;
  bool rounding_spreads_;
  SmallMatrix to_last_term_;
  FieldNorms norms_;
  RoundingProbe probe_;
  std::optional<ErrorEstimator> estimator_;  ///< made on first use
  bool interpolation_checked_ = false;       ///< in the last step

  // The growth of rounding where the solution is empty.
  double e_foldings_ = 0;
  double unwatched_time_ = 0;
  int unwatched_steps_ = 0;
};

}  // namespace ahat::detail
