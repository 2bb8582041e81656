#include "counterexamples/specimen.hpp"

#include <cmath>

#include "ahat/heat.hpp"
#include "ahat/schroedinger.hpp"

namespace ahat::app {

AnyInitialValueProblem pose(const Specimen& specimen) {
  const Grid grid = Grid::dirichlet({-specimen.half_width, specimen.half_width}, specimen.points);
  if (specimen.flow == Flow::heat) {
    const auto problem = heat(grid, {}, [](double u) { return 1 - u * u; });
    const auto hump = [](double x) { return std::exp(-x * x / 4) / 2; };
    return InitialValueProblem<double>{problem, problem.sample(hump)};
  }
  const double damping = specimen.flow == Flow::damped_nls ? specimen_damping : 0;
  const auto problem = schroedinger(grid, {.kinetic = specimen_kinetic, .damping = damping},
                                    [](double rho) { return -rho; });
  const auto wave = [packet = specimen.packet](double x) {
    return std::polar(packet ? std::exp(-x * x / 4) : 1 / std::cosh(x), x);
  };
  return InitialValueProblem<Complex>{problem, problem.sample(wave)};
}

std::string refusal_of(const Method& method, Flow flow) {
  const auto class_of = [](const auto& posed) { return posed.problem.problem_class(); };
  try {
    certify(method, std::visit(class_of, pose({flow, 3})));
    return {};
  } catch (const StabilityError& error) {
    return error.what();
  }
}

Scheme scheme_for(const Method& method, bool linearly_implicit, Flow flow) {
  Scheme scheme{.method = method, .allow_unstable = !refusal_of(method, flow).empty()};
  if (linearly_implicit) {
    scheme.integrator = "linearly-implicit";
    scheme.relaxation = method;
  }
  return scheme;
}

}  // namespace ahat::app
