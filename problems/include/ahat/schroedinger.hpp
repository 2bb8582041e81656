#pragma once

#include <string>
#include <vector>

#include "ahat/function.hpp"
#include "ahat/grid.hpp"
#include "ahat/problem.hpp"
#include "ahat/wall_condition.hpp"

namespace ahat {

/// As a Formula or a callable of all fields, absorption, gain and source may depend on those too.
struct SchroedingerCoefficients {
  double kinetic = 0.5;
  double damping = 0;                  ///< at least 0
  Function<double> potential{};        ///< of (x…, t)
  Function<double> absorption{};       ///< of (x…, t), and at least 0
  Function<Complex> source{};          ///< of (x…, t)
  Function<Complex> boundary_value{};  ///< of (x…, t): u on Dirichlet walls, 0 unless with fd2
  Function<Complex> symbol{};          ///< of (kx…)
  double rotation = 0;                 ///< of the frame, about the z axis
  Function<double> gain{};             ///< of (x…, t), and at least 0

  /// Of (x…), in the place of `kinetic`: one for all axes, or one for each.
  std::vector<Function<double>> variable_kinetic{};
  std::vector<WallCondition<Complex>> walls{};
};

/// i u_t = −∇·((kinetic − i damping) ∇u) + symbol(k) u − rotation Lz u
///         + (potential + nonlinearity + i gain − i absorption) u + source,
///
/// with the nonlinearity a function of (ρ, x…, t), where ρ = |u|². The symbol multiplies the mode
/// exp(i k·x) of a grid, and Lz = −i (x ∂y − y ∂x). Any gain or loss makes the problem dissipative,
/// and so does a source that depends on the state.
Problem<Complex> schroedinger(const Domain& domain, const SchroedingerCoefficients& coefficients,
                              const Function<double>& nonlinearity = {});

struct SchroedingerField {
  std::string name;  ///< by which formulas know it
  SchroedingerCoefficients coefficients{};
  Function<double> nonlinearity{};
};

/// The same equation for each of 1 to 16 fields, where ρ is the field's own density.
Problem<Complex> coupled_schroedinger(const Domain& domain,
                                      const std::vector<SchroedingerField>& fields);

}  // namespace ahat
