#pragma once

#include <string>
#include <vector>

#include "ahat/function.hpp"
#include "ahat/grid.hpp"
#include "ahat/problem.hpp"
#include "ahat/wall_condition.hpp"

namespace ahat {

struct HeatCoefficients {
  double diffusion = 1;               ///< at least 0
  Function<double> source{};          ///< of (x…, t), and as a Formula of the fields too
  Function<double> reaction{};        ///< of (u, x…, t): a source whose callable takes u first
  Function<double> boundary_value{};  ///< of (x…, t): u on Dirichlet walls, 0 unless with fd2
  Function<Complex> symbol{};         ///< of (kx…), with symbol(−k) = conj symbol(k)

  /// Of (x…), in the place of `diffusion`: one for all axes, or one for each.
  std::vector<Function<double>> variable_diffusion{};
  Function<double> capacity = 1;  ///< of (x…), and more than 0
  std::vector<WallCondition<double>> walls{};
};

/// capacity u_t = ∇·(diffusion ∇u) + symbol(k) u + rate u + source + reaction, with the rate a
/// function of (u, x…, t). The symbol multiplies the mode exp(i k·x) of a grid.
Problem<double> heat(const Domain& domain, const HeatCoefficients& coefficients,
                     const Function<double>& rate = {});

struct HeatField {
  std::string name;  ///< by which formulas know it
  HeatCoefficients coefficients{};
  Function<double> rate{};
};

/// The same equation for each of 1 to 16 fields. Rates, sources and reactions may depend on all.
Problem<double> coupled_heat(const Domain& domain, const std::vector<HeatField>& fields);

}  // namespace ahat
