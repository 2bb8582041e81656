#pragma once

#include <optional>

#include "newton.hpp"
#include "stage_equations.hpp"

namespace ahat::detail {

/// Solves the stage equations by the cheapest means that works: sweeps, then corrections from the
/// true residual if the tolerance asks for more than sweeps can give, and Newton if these stall.
class StageSolver {
 public:
  StageSolver(const Model& model, int stages, Work& work) : newton_(model, stages, work) {}

  /// Improves z until its error is at most `tolerance` times the size of the stages.
  std::optional<Failure> solve(StageEquations& equations, Fields& z, double tolerance);

 private:
  struct Goal {
    double error;     ///< enough, if the error is estimated to be this or less
    double rounding;  ///< enough, if the iteration stalls with changes of this size or less
  };

  /// The last update, or nothing if the iteration stalls short of its goal.
  std::optional<Update> iterate(FunctionRef<Update()> improve, FunctionRef<Goal(Update)> goal_of);

  Newton newton_;
  double rate_ = 0.5;  ///< of contraction, as last seen
};

}  // namespace ahat::detail
