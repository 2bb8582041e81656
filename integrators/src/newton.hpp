#pragma once

#include <memory>
#include <optional>

#include "krylov.hpp"
#include "stage_equations.hpp"

namespace ahat::detail {

/// Newton's method for the stage equations, for steps on which the pointwise term is stiff too.
///
/// Such equations can have several solutions, and only the one that tends to Z = 0 with h means
/// anything. So the iteration must contract from its first step.
class Newton {
 public:
  Newton(const Model& model, int stages, Work& work);

  /// From the guess in z, for a step of `fraction` times h.
  std::optional<Failure> iterate(StageEquations& equations, Fields& z, double tolerance,
                                 double fraction = 1);

  /// From Z = 0 and, if that fails, by following the solution up from a fraction of the step.
  std::optional<Failure> follow(StageEquations& equations, Fields& z, double tolerance);

  bool is_direct() const { return direct_ != nullptr; }

  /// The largest entry of the last Jacobian.
  double largest_derivative() const;

  void exchange(Archive& archive, const std::string& prefix) {
    if (krylov_) krylov_->exchange(archive, prefix);
  }

 private:
  void factor(StageEquations& equations, const Fields& z, double fraction);

  const Layout& layout_;
  std::unique_ptr<CoupledSolver> direct_;
  std::optional<Krylov> krylov_;  ///< if there is no direct solver
  Fields jacobian_;
  Fields reached_;  ///< the solution for the largest fraction so far
  Work& work_;
};

}  // namespace ahat::detail
