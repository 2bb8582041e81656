#include <algorithm>
#include <cmath>
#include <string>

#include "fields/operators/checks.hpp"

namespace ahat::testing {
namespace {

/// A state on [0, 1], an operand, and the operand's first two derivatives. The coordinate is X.
struct Operand {
  Boundary boundary;
  std::string state;
  std::string text;
  std::string first;
  std::string second;
  bool is_continued = true;
};

const Operand operands[] = {
    {Boundary::periodic, "sin(2*pi*X + 1)", "u", "2*pi*cos(2*pi*X + 1)", "-4*pi^2*u"},
    {Boundary::dirichlet, "sin(2*pi*X)", "u", "2*pi*cos(2*pi*X)", "-4*pi^2*u"},
    {Boundary::neumann, "cos(pi*X)", "u", "-pi*sin(pi*X)", "-pi^2*u"},
    // Odd about Neumann walls
    {Boundary::neumann, "cos(pi*X)", "dX(u)", "-pi^2*u", "pi^3*sin(pi*X)"},
    {Boundary::neumann, "cos(pi*X)", "dX(u)^3/pi^3", "-3*pi*u*sin(pi*X)^2",
     "3*pi^2*sin(pi*X)*(1 - 3*u^2)"},
    // Even about Dirichlet walls
    {Boundary::dirichlet, "sin(pi*X)", "u^2", "pi*sin(2*pi*X)", "2*pi^2*cos(2*pi*X)"},
    // Not zero on Dirichlet walls, and not flat on Neumann walls
    {Boundary::dirichlet, "sin(pi*X)", "u/9 + exp(2*X)", "pi*cos(pi*X)/9 + 2*exp(2*X)",
     "4*exp(2*X) - pi^2*u/9", false},
    {Boundary::neumann, "cos(pi*X)", "u/9 + exp(2*X)", "2*exp(2*X) - pi*sin(pi*X)/9",
     "4*exp(2*X) - pi^2*u/9", false},
    {Boundary::dirichlet, "sin(pi*X)", "filter(1, u)/9 + exp(2*X)", "pi*cos(pi*X)/9 + 2*exp(2*X)",
     "4*exp(2*X) - pi^2*u/9", false}};

std::string along(int axis, std::string text) {
  std::ranges::replace(text, 'X', "xyz"[axis]);
  return text;
}

/// On a grid whose other axes are short and periodic.
double error_along(int axis, int dimension, const Operand& operand, const std::string& error,
                   Scheme scheme, Index cells) {
  std::vector<Axis> axes(dimension, circle(3));
  const Index points = cells - (operand.boundary == Boundary::dirichlet ? 1 : 0);
  axes[axis] = {{0, 1}, points, operand.boundary};
  return largest(heat(Grid(axes, scheme), {}), along(axis, operand.state), along(axis, error));
}

TEST(Derivatives, HaveTheOrderOfTheScheme) {
  for (const auto& [axis, dimension] : {std::pair{0, 1}, {0, 2}, {1, 2}, {1, 3}}) {
    for (const Operand& operand : operands) {
      for (const std::string& error : {"dX(" + operand.text + ") - (" + operand.first + ")",
                                       "lap(" + operand.text + ") - (" + operand.second + ")"}) {
        SCOPED_TRACE(along(axis, error) + " in " + std::to_string(dimension) + "D");
        const auto error_on = [&, a = axis, d = dimension](Scheme scheme, Index cells) {
          return error_along(a, d, operand, error, scheme, cells);
        };
        EXPECT_NEAR(std::log2(error_on(Scheme::fd2, 40) / error_on(Scheme::fd2, 80)), 2, 0.2);
        EXPECT_NEAR(std::log2(error_on(Scheme::fd4, 40) / error_on(Scheme::fd4, 80)), 4, 0.2);
        if (operand.is_continued) {
          EXPECT_LT(error_on(Scheme::spectral, 20), 1e-10);
        } else {
          EXPECT_THAT([&] { error_on(Scheme::spectral, 20); },
                      ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("fd2 or fd4")));
        }
      }
    }
  }
}

TEST(Derivatives, TakeComplexFieldsOnBoxesOfAnySize) {
  for (const Index points : {8, 13, 67}) {
    const auto problem =
        schroedinger(Grid({circle(points), circle(16), circle(points + 3)}, Scheme::spectral), {});
    EXPECT_LT(largest(problem, "exp(i*(x - 2*y + 3*z))",
                      "abs(dx(u) - i*u) + abs(dy(u) + 2*i*u) + abs(dz(u) - 3*i*u)"),
              1e-12);
  }
}

TEST(Derivatives, NeedEnoughPointsToBeOneSided) {
  EXPECT_THAT(
      [] {
        heat(Grid::neumann({0, 1}, 4, Scheme::fd4), {.source = Formula("dx(x*u)")});
      },
      Refuses("source", "5 points along x"));
}

TEST(Derivatives, AdvectAtFullOrder) {
  const auto problem =
      heat(Grid({circle(16)}, Scheme::spectral), {.diffusion = 0.1, .source = Formula("-dx(u)")});
  expect_orders(problem, "exp(-t/10)*sin(x - t)", 2, 8, {gauss(2), radau(2), radau(3)});
}

TEST(Derivatives, MoveBurgersFrontBetweenExactWallValues) {
  const std::string exact = "(1 - tanh(2.5*(x - t/2)))/2";
  for (const char* source : {"-u*dx(u)", "-dx(u^2)/2"}) {
    const auto error = [&](Index cells) {
      const auto problem =
          heat(Grid::dirichlet({-5, 5}, cells - 1),
               {.diffusion = 0.1, .source = Formula(source), .boundary_value = Formula(exact)});
      return error_of(Collocation(problem, radau(3)), problem, exact, {.end = 2, .steps = 40});
    };
    const double fine = error(400);
    EXPECT_LT(fine, 2e-4) << source;
    EXPECT_NEAR(std::log2(error(200) / fine), 2, 0.05) << source;
  }
}

/// No reflection of this operand is smooth.
TEST(Derivatives, OfMixedParityLeaveAtLeastOrderTwo) {
  const std::string exact = "exp(-t)*sin(x)";
  for (const Scheme scheme : schemes) {
    const auto error = [&](Index cells) {
      const auto problem =
          heat(Grid::dirichlet({0, pi}, cells - 1, scheme),
               {.source = Formula("exp(-2*t)*sin(2*x) + exp(-t)*cos(x) - dx(u + u^2)")});
      return error_of(Collocation(problem, radau(4)), problem, exact, {.end = 0.5, .steps = 10});
    };
    EXPECT_GT(std::log2(error(32) / error(64)), 1.95) << name_of(scheme);
  }
}

}  // namespace
}  // namespace ahat::testing
