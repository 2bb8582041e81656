#include "costs/lambdas.hpp"

#include "ahat/heat.hpp"
#include "ahat/schroedinger.hpp"

namespace ahat::benchmarks {
namespace {

constexpr auto allen_cahn = [](double u) { return 1 - u * u; };

AnyProblem on_a_line(const Function<double>& nonlinearity) {
  return schroedinger(Grid::dirichlet({-32, 32}, 8191), {.kinetic = 0.5}, nonlinearity);
}

AnyProblem heat1d() {
  return heat(Grid::dirichlet({-1, 1}, 8191), {.diffusion = 0.001}, allen_cahn);
}

AnyProblem heat2d() {
  const Axis axis{{-1, 1}, 511};
  return heat(Grid({axis, axis}), {.diffusion = 0.01}, allen_cahn);
}

AnyProblem gpe2d() {
  const Axis axis{{-12, 12}, 256, Boundary::periodic};
  const auto trap = [](double x, double y) { return (x * x + y * y) / 2; };
  return schroedinger(Grid({axis, axis}, Scheme::spectral), {.kinetic = 0.5, .potential = trap},
                      [](double rho) { return 20 * rho; });
}

AnyProblem cubic() {
  return on_a_line([](double rho) { return -rho; });
}
AnyProblem saturable() {
  return on_a_line([](double rho) { return -rho / (1 + 0.1 * rho); });
}
AnyProblem quintic() {
  return on_a_line([](double rho) { return -rho + 0.05 * rho * rho; });
}

}  // namespace

std::vector<Twins> twins() {
  return {
      {"heat1d", {"heat1d-1e-9"}, heat1d},
      {"nls1d", {"nls1d-1e-9"}, cubic},
      {"heat2d", {"heat2d-1e-9"}, heat2d},
      {"gpe2d", {"gpe2d-collocation"}, gpe2d},
      {"nls1d, saturable", {"nls1d-1e-9", {"equation.nonlinearity=-rho/(1 + 0.1*rho)"}}, saturable},
      {"nls1d, cubic-quintic",
       {"nls1d-1e-9", {"equation.nonlinearity=-rho + 0.05*rho^2"}},
       quintic}};
}

}  // namespace ahat::benchmarks
