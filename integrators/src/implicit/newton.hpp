#pragma once

#include <string>

#include "implicit/coupled_growth.hpp"
#include "implicit/growth.hpp"
#include "implicit/newton_system.hpp"
#include "implicit/rounding_noise.hpp"
#include "implicit/solve_goal.hpp"

namespace ahat::detail {

/// Newton's method for the stage equations, for steps on which G is stiff.
///
/// Such equations can have several roots, and only the one that tends to Z = 0 with h means
/// anything. So no stage may pass a pole of G; and wherever G grows or turns fast enough to make
/// other roots, the iteration must contract from its first step.
class Newton {
 public:
  Newton(const Model& model, StageEquations& equations, GrowthRate& growth, int stages, Work& work);

  /// From the guess in z, for a step of `fraction` times h.
  Status solve(Fields& z, SolveGoal goal, double fraction = 1);

  /// From Z = 0 and, if that fails, by following the root up from a fraction of the step.
  Status solve_by_continuation(Fields& z, SolveGoal goal);

  /// The relative error that the last solve is thought to have left.
  double error() const { return error_; }

  NewtonSystem& system() { return system_; }
  const NewtonSystem& system() const { return system_; }
  CoupledGrowth& coupled_growth() { return coupled_growth_; }

 private:
  bool limit_correction(const Fields& z);
  double bound_error(const Fields& z, const Fields& residual);
  bool may_have_other_roots() const;
  bool is_false_root(const Fields& z, SolveGoal goal);
  void allow_for_noise(const Fields& z, SolveGoal goal);

  const Layout& layout_;
  StageEquations& equations_;
  GrowthRate& growth_;
  Work& work_;
  NewtonSystem system_;
  CoupledGrowth coupled_growth_;
  RoundingNoise noise_;
  Fields correction_;
  Fields reached_;  ///< the root for the largest fraction so far
  FieldNorms bound_;
  double error_ = 0;
};

}  // namespace ahat::detail
