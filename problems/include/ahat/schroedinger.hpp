#pragma once

#include "ahat/function.hpp"
#include "ahat/grid.hpp"
#include "ahat/problem.hpp"

namespace ahat {

struct SchroedingerCoefficients {
  double kinetic = 0.5;
  double damping = 0;             ///< at least 0
  Function<double> potential{};   ///< of (x…, t)
  Function<double> absorption{};  ///< of (x…), and at least 0
  Function<Complex> source{};     ///< of (x…, t)
  Function<Complex>
      boundary_value{};  ///< of (x…, t): u on Dirichlet walls; only fd2 takes any but 0
};

/// i u_t = −(kinetic − i damping) Δu + (potential + nonlinearity − i absorption) u + source,
/// with the nonlinearity a function of (ρ, x…, t), where ρ = |u|². Any damping or absorption makes
/// the problem dissipative.
Problem<Complex> schroedinger(const Domain& domain, const SchroedingerCoefficients& coefficients,
                              const Function<double>& nonlinearity = {});

}  // namespace ahat
