#pragma once

#include <optional>

#include "collocation_step.hpp"

namespace ahat::detail {

/// Measures a step's local error as its distance from the companion method's step. That method has
/// a higher order and a higher stage order than any with s nodes, so the estimate holds for every
/// choice of nodes and under order reduction. The step's own polynomial is so good a guess that a
/// few sweeps suffice.
class ErrorEstimator {
 public:
  ErrorEstimator(CollocationStep& step, const Certificate& certificate, Work& work);

  /// The l2 norm of the error of the step, which has been solved; nothing if the companion fails.
  std::optional<double> estimate(SolveGoal goal);

  /// ‖F(u)‖/‖u‖ at the start of a step that has been begun: the rate at which the solution moves.
  double initial_pace();

 private:
  CollocationStep& step_;
  Stages companion_;
  Mixer to_companion_;
  Fields error_;
};

}  // namespace ahat::detail
