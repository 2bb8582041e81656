#pragma once

#include <string>
#include <vector>

#include "implicit/newton_system.hpp"

namespace ahat::detail {

/// Does the work of GrowthRate for real fields that are coupled, within a point or across points.
///
/// Their Jacobian is not symmetric, so no Rayleigh quotient bounds its growth. Instead, noise is
/// carried through a few steps of the linearised equation, and the quotient is taken only if it
/// grows. A step damps what grows much too fast for it, so shorter steps are tried as well.
class CoupledGrowth {
 public:
  CoupledGrowth(const Model& model, StageEquations& equations, NewtonSystem& system, int stages);

  /// The fastest growth λ at the stages z; or 0, if it cannot be near `limit`. If the system
  /// `is_linearised` there, it is left so.
  double of(const Fields& z, double limit, bool is_linearised);

  /// Whether the last call found any.
  bool was_growing() const { return was_growing_; }

  void serialize(Archive& archive, const std::string& prefix);

 private:
  double local_growth_at_start();
  int step_sizes(double local, double least) const;
  double follow_noise();
  double weighted_dot(const Fields& x, const Fields& y) const;

  const Layout& layout_;
  StageEquations& equations_;
  NewtonSystem& system_;
  Fields mode_;
  Fields slope_;  ///< the Jacobian's product with the mode
  Fields right_;
  Fields stages_;
  std::vector<double> local_;  ///< the local growth of each tile
  double cleared_step_ = 0;    ///< the last step in which nothing grew too fast
  bool was_growing_ = false;
};

}  // namespace ahat::detail
