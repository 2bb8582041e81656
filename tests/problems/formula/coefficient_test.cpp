// Formulas as the coefficients of a C++ program.

#include <cmath>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "ahat/ahat.hpp"

#include "support/errors.hpp"

namespace ahat::testing {
namespace {

TEST(FormulaCoefficient, GivesWhatTheSameCallableGives) {
  const Grid grid = Grid::periodic({-8, 8}, 64);
  const auto final_state = [&](const Problem<Complex>& problem, const Function<Complex>& initial) {
    Vector<Complex> u = problem.sample(initial);
    Collocation stepper(problem, gauss(3));
    integrate(stepper, u, {.end = 0.5, .steps = 20});
    return u;
  };
  const auto by_formulas = final_state(
      schroedinger(grid, {.potential = Formula("w*x^2*(1 + t)", {{"w", 0.1}})}, Formula("-2*rho")),
      Formula("exp(i*x - x^2)"));
  const auto by_callables = final_state(
      schroedinger(grid, {.potential = [](double x, double t) { return 0.1 * x * x * (1 + t); }},
                   [](double rho) { return -2 * rho; }),
      [](double x) { return std::exp(Complex(-x * x, x)); });
  EXPECT_LT((by_formulas - by_callables).norm(), 1e-13 * by_callables.norm());
}

TEST(FormulaCoefficient, TakesTheDimensionOfItsDomain) {
  const Grid square({{{0, 1}, 3}, {{0, 1}, 3}});
  const auto problem = heat(square, {.boundary_value = Formula("x + 2*y")});
  Vector<double> u = problem.sample(0);
  Collocation stepper(problem, radau(3));
  integrate(stepper, u, {.end = 10, .tolerance = 1e-10});
  EXPECT_LT((u - problem.sample(Formula("x + 2*y"))).norm(), 1e-9);
}

TEST(FormulaCoefficient, ItsPulsesAreFound) {
  const auto problem =
      heat(Grid::periodic({0, 1}, 4), {.source = Formula("1e9*(0.5 < t < 0.5 + 1e-9)")});
  Vector<double> u = problem.sample(1);
  Collocation stepper(problem, gauss(3));
  integrate(stepper, u, {.end = 1, .tolerance = 1e-6});
  EXPECT_NEAR(u[0], 2, 1e-5);
}

TEST(FormulaCoefficient, AFaultNamesTheCoefficient) {
  const Grid line = Grid::dirichlet({0, 1}, 9);
  EXPECT_THAT([&] { heat(line, {}, Formula("1 - rho")); }, Refuses("rate", "rho"));
  EXPECT_THAT([&] { heat(line, {.source = Formula("y")}); }, Refuses("source", "y"));
  EXPECT_THAT([&] { heat(line, {.source = Formula("i*x")}); }, Refuses("source", "complex"));
  EXPECT_THAT([&] { schroedinger(line, {.potential = Formula("rho")}); },
              Refuses("potential", "not available"));
}

}  // namespace
}  // namespace ahat::testing
