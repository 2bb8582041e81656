#pragma once

#include <memory>
#include <span>

#include "implicit/stage_equations.hpp"
#include "implicit/stage_solver.hpp"

namespace ahat::detail {

/// The stages of one method on one step: their increments Z, the means to solve for them, and the
/// collocation polynomial that they define.
class Stages {
 public:
  Stages(const Model& model, const Certificate& certificate, LinearSolver choice, Work& work);

  const StageCoefficients& coefficients() const { return coefficients_; }
  Fields& increments() { return z_; }
  StageEquations& equations() { return equations_; }
  StageSolver& solver() { return solver_; }

  /// The problem's own terms, sized for these stages.
  StepTerms true_terms() const { return {at_stages_.get(), at_start_.get()}; }

  /// Solves the equations of a step, from the guess in increments().
  Status solve(const StepStart& start, StepTerms terms, SolveGoal goal);

  /// See StageSolver.
  double fastest_growth(double limit) { return solver_.fastest_growth(z_, limit); }

  /// out = u_{n+1} − u_n. It never forms h bᵀF, which would multiply the solver's error by the
  /// stiffness.
  void end_increment(std::size_t tile, Tile out) const { combine(to_end_, tile, out); }

  /// Sets row i of `weights`, which has one column more than there are increments, to give the
  /// polynomial's increment at the fraction τ of the step.
  void set_weights(SmallMatrix& weights, int i, double tau) const;

  /// The same for its derivative by τ.
  void set_derivative_weights(SmallMatrix& weights, int i, double tau) const;

  /// out_i = Σ_j weights_ij Z_j, plus the last weight times h F(u) for an explicit stage.
  void combine(const SmallMatrix& weights, std::size_t tile, Tile out) const;

  /// The longest part of the step in which the nodes cannot miss a window or a pulse of G in the
  /// state. Changes of a component below its `negligible` are passed over.
  double resolving_step(std::span<const double> negligible);

  /// The weights for combine() that give the polynomial's last term in Chebyshev's basis.
  SmallMatrix last_term_weights() const;

 private:
  const Layout& layout_;
  StageCoefficients coefficients_;
  SmallMatrix to_end_;
  Fields z_;
  int degree_;
  SmallMatrix to_samples_;  ///< the polynomial at each sample_fraction()
  std::unique_ptr<TermEvaluator> at_stages_;
  std::unique_ptr<TermEvaluator> at_start_;
  StageEquations equations_;
  StageSolver solver_;
};

}  // namespace ahat::detail
