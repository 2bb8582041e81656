#pragma once

#include "ground_state/hamiltonian.hpp"

namespace ahat::detail::ground {

/// Finds the first minimum of the energy on the great circle u cos θ + d sin θ.
///
/// It looks for a zero of the derivative, and never at the energy. Near the solution the energy
/// changes by the square of the residual, which rounding hides, and its derivative by the residual.
class LineSearch {
 public:
  explicit LineSearch(const Hamiltonian& h);

  /// The angle θ. The tangent d has the norm 1, and leads down.
  double angle(const State& state, const Fields& d);

 private:
  /// The part of E′(θ)/2 that comes from the change of W.
  double nonlinear_slope(const State& state, const Fields& d, double angle);

  const Hamiltonian& h_;
  Fields trial_;
  Fields potential_;
};

}  // namespace ahat::detail::ground
