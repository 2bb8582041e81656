#pragma once

namespace ahat::detail {

/// What is asked of an iteration for the stages.
struct SolveGoal {
  double tolerance = 0;  ///< of the stages' error, relative to their size

  /// Whether to try every means. Under error control a shorter step is cheaper.
  bool patient = false;

  /// Parts of the solution that lie below the tolerance converge only by the number of iterations.
  int least_iterations = 1;
};

}  // namespace ahat::detail
