#pragma once

namespace ahat::detail {

/// What is asked of an iteration for the stages.
struct SolveGoal {
  double tolerance = 0;  ///< of the stages' error, relative to their size

  /// If so, every means is tried. Otherwise a shorter step is the cheaper remedy.
  bool is_step_fixed = false;

  /// Parts of the solution that lie below the tolerance converge only by the number of iterations.
  int least_iterations = 1;
};

}  // namespace ahat::detail
