#include "counterexamples/test_problem.hpp"

#include <cmath>
#include <numbers>

#include "ahat/heat.hpp"
#include "ahat/schroedinger.hpp"

namespace ahat::detail::cases {
namespace {

/// In each test equation, L alone has the class of the whole problem.
template <class AnyMethod>
std::string message_of_gate(const AnyMethod& method, TestEquation equation) {
  const auto class_of = [](const auto& discrete) { return discrete.problem.problem_class(); };
  try {
    certify(method, std::visit(class_of, discretise({equation, 3})));
    return {};
  } catch (const StabilityError& error) {
    return error.what();
  }
}

}  // namespace

AnyDiscreteProblem discretise(const TestProblem& test) {
  const Grid grid = Grid::dirichlet({-test.half_width, test.half_width}, test.points);
  if (test.equation == TestEquation::heat) {
    const auto problem = heat(grid, {}, [](double u) { return 1 - u * u; });
    const auto hump = [](double x) { return std::exp(-x * x / 4) / 2; };
    return DiscreteProblem<double>{problem, problem.sample(hump)};
  }
  const double damping = test.equation == TestEquation::damped_nls ? test_damping : 0;
  const auto problem = schroedinger(grid, {.kinetic = test_kinetic, .damping = damping},
                                    [](double rho) { return -rho; });
  const auto wave = [packet = test.packet](double x) {
    return std::polar(packet ? std::exp(-x * x / 4) : 1 / std::cosh(x), x);
  };
  return DiscreteProblem<Complex>{problem, problem.sample(wave)};
}

double squared_wavenumber(const TestProblem& test, std::int64_t k) {
  const auto intervals = static_cast<double>(test.points + 1);
  const double angle = std::numbers::pi * static_cast<double>(k) / (2 * intervals);
  return std::pow(intervals / test.half_width * std::sin(angle), 2);
}

std::string refusal_of(const Method& method, TestEquation equation) {
  return message_of_gate(method, equation);
}

std::string refusal_of(const SplittingMethod& method, TestEquation equation) {
  return message_of_gate(method, equation);
}

Integrator integrator_for(const Method& method, bool linearly_implicit, TestEquation equation) {
  Integrator integrator{.method = method, .allow_unstable = !refusal_of(method, equation).empty()};
  if (linearly_implicit) {
    integrator.name = "linearly-implicit";
    integrator.relaxation = method;
  }
  return integrator;
}

Integrator integrator_for(const SplittingMethod& method, TestEquation equation) {
  return {.name = "splitting",
          .method = gauss(1),  // unused
          .allow_unstable = !refusal_of(method, equation).empty(),
          .splitting = method,
          .splitting_order = method.order()};
}

}  // namespace ahat::detail::cases
