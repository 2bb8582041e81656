#pragma once

#include "ahat/function.hpp"
#include "ahat/grid.hpp"
#include "ahat/problem.hpp"

namespace ahat {

struct HeatCoefficients {
  double diffusion = 1;         ///< at least 0
  Function<double> source{};    ///< of (x…, t)
  Function<double> reaction{};  ///< of (u, x…, t): a source that only Collocation can take
  Function<double>
      boundary_value{};  ///< of (x…, t): u on Dirichlet walls; only fd2 takes any but 0
};

/// u_t = diffusion Δu + rate u + source + reaction, with the rate a function of (u, x…, t).
Problem<double> heat(const Domain& domain, const HeatCoefficients& coefficients,
                     const Function<double>& rate = {});

}  // namespace ahat
