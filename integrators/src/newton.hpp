#pragma once

#include <memory>
#include <optional>

#include "stage_equations.hpp"

namespace ahat::detail {

/// Newton's method for the stage equations, for steps on which the pointwise term is stiff too.
///
/// Such equations can have several solutions, and only the one that tends to Z = 0 with h means
/// anything. So the iteration must contract from its first step. If it does not, that solution is
/// followed up from a fraction of the step.
class Newton {
 public:
  Newton(const Model& model, int stages, Work& work);

  std::optional<Failure> solve(StageEquations& equations, Fields& z, double tolerance);

 private:
  std::optional<Failure> iterate(StageEquations& equations, Fields& z, double fraction,
                                 double tolerance);

  const Layout& layout_;
  std::unique_ptr<CoupledSolver> solver_;
  Fields jacobian_;
  Fields correction_;
  Fields reached_;  ///< the solution for the largest fraction so far
  Work& work_;
};

}  // namespace ahat::detail
