#pragma once

#include <string>

#include "implicit/fixed_point.hpp"
#include "implicit/growth.hpp"
#include "implicit/mean_jacobian.hpp"
#include "implicit/newton.hpp"

namespace ahat::detail {

/// Solves the stage equations by the cheapest means that works: fixed-point iteration, and Newton's
/// method if G is too stiff for that.
class StageSolver {
 public:
  StageSolver(const Model& model, StageEquations& equations, int stages, Work& work);

  /// Improves the guess in z.
  Status solve(Fields& z, SolveGoal goal);

  /// The relative error that the last solve is thought to have left.
  double error() const { return error_; }

  /// X ≈ (B − L − J)⁻¹ R, by the linear solve of the iteration that ran last.
  void precondition(TileVisitor fill, TileVisitor take);

  /// The longest step that is worth taking, for the equations as they stand, if accuracy alone
  /// would allow about `natural`. It is infinite where Newton's method pays.
  double economical_step(double natural);

  /// Whether it pays to keep a step size longer.
  bool costly_to_factor() const;

  /// max Re J, when the size of the steps last changed or they were stiff.
  double pointwise_growth() const { return mean_.growth; }

  /// The fastest growth of a disturbance of a real state, in the step that was solved for z. It may
  /// be 0 if it is well below `limit`.
  double fastest_growth(const Fields& z, double limit);

  GrowthRate& growth() { return growth_; }

  void serialize(Archive& archive, const std::string& prefix);

 private:
  bool suits_fixed_point();
  void find_mean_jacobian();
  double contraction_rate() const;

  const Layout& layout_;
  StageEquations& equations_;
  MeanJacobianFinder mean_finder_;
  GrowthRate growth_;
  FixedPoint fixed_point_;
  Newton newton_;
  MeanJacobian mean_;
  double mean_step_ = 0;  ///< for which the shift was found
  bool stiff_ = false;    ///< whether the last solve needed Newton's method
  double error_ = 0;
};

}  // namespace ahat::detail
