#pragma once

#include <optional>

#include "collocation_step.hpp"

namespace ahat::detail {

/// Measures a step's local error as its distance from the companion method's step. That method has
/// a higher order and a higher stage order than any with s nodes, so the estimate holds for every
/// choice of nodes and under order reduction. Its nodes include both ends of the step, so a source
/// that is switched on has nowhere to hide. The step's own polynomial is so good a guess that a
/// few sweeps suffice.
class ErrorEstimator {
 public:
  ErrorEstimator(CollocationStep& step, const Certificate& certificate, Work& work);

  /// The l2 norm of the error of the step, which has been solved; nothing if the companion fails.
  std::optional<double> estimate(SolveGoal goal);

  /// The part of the last estimate that lies in modes which the step resolves.
  double resolved_part();

  /// The relative error that the two iterations may have put into the last estimate.
  double noise() { return step_.stages().solver().error() + companion_.solver().error(); }

  /// ‖F(u)‖/‖u‖ at the start of a step that has been begun: the rate at which the solution moves.
  double initial_pace();

  void exchange(Archive& archive) { companion_.solver().exchange(archive, "companion_"); }

 private:
  CollocationStep& step_;
  Stages companion_;
  Mixer to_companion_;
  Fields error_;
};

}  // namespace ahat::detail
