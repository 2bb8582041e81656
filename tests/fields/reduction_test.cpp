#include <cmath>
#include <numbers>
#include <string>

#include <gtest/gtest.h>

#include "fields/orders.hpp"

namespace ahat::testing {
namespace {

double observed(const Grid& grid, const std::string& state, const std::string& observable) {
  const Problem<Complex> problem = schroedinger(grid, {});
  return problem.observe(Formula(observable), problem.sample(Formula(state)), 2);
}

TEST(Reductions, GiveMomentsAndExtrema) {
  const Grid grid({{{-8, 8}, 48, Boundary::periodic}, {{-8, 8}, 45, Boundary::periodic}},
                  Scheme::spectral);
  const std::string bump = "i*exp(-((x - 1)^2 + y^2)/2)";
  EXPECT_NEAR(observed(grid, bump, "integral(x*rho)/integral(rho)"), 1, 1e-13);
  EXPECT_NEAR(observed(grid, bump, "t*imag(integral(u))"), 4 * std::numbers::pi, 1e-10);
  EXPECT_NEAR(observed(grid, bump, "maximum(-1 - (x - 1)^2)"), -1, 1e-14);
  EXPECT_NEAR(observed(grid, bump, "minimum(x)"), -8, 1e-14);
  EXPECT_NEAR(observed(grid, bump, "at(x*abs(u), 0.3, 0.4)"), 0.3 * std::exp(-0.325), 1e-11);
}

TEST(Reductions, InterpolateAtTheOrderOfTheScheme) {
  for (const auto& [boundary, state] : {std::pair{Boundary::dirichlet, "sin(3*pi*x)"},
                                        {Boundary::neumann, "cos(3*pi*x)"},
                                        {Boundary::periodic, "sin(2*pi*x + 1)"}}) {
    for (const auto& [scheme, bound] :
         {std::pair{Scheme::fd2, 2e-4}, {Scheme::fd4, 2e-6}, {Scheme::spectral, 1e-13}}) {
      const Grid grid({{{0, 1}, 40, boundary}}, scheme);
      for (const std::string x : {"0", "0.004", "0.31", "0.5", "1"}) {
        const std::string error = "abs(at(u - " + std::string(state) + ", " + x + "))";
        EXPECT_LT(observed(grid, state, error), bound) << state << " at " << x;
      }
    }
  }
}

TEST(Reductions, IntegrateUpToDirichletWalls) {
  const Grid grid = Grid::dirichlet({0, 1}, 99);
  EXPECT_NEAR(observed(grid, "0", "integral(1)"), 1, 1e-14);
  EXPECT_NEAR(observed(grid, "sin(pi*x)", "integral(1 + rho + x^2)"), 11.0 / 6, 1e-4);
  EXPECT_NEAR(observed(grid, "sin(pi*x)", "integral(rho)"), 0.5, 1e-14);
}

/// The mean m obeys m' = m (1 − m), and the wave grows by the same factor while it diffuses.
TEST(Reductions, CoupleAllPointsAtFullOrder) {
  const auto problem = heat(Grid::periodic({0, 1}, 16, Scheme::spectral), {.diffusion = 0.01},
                            Formula("1 - integral(u)"));
  const Formula exact("(1 + cos(2*pi*x)*exp(-0.04*pi^2*t))/(1 + 4*exp(-t))");
  const auto make = [&] { return Collocation(problem, gauss(2)); };
  EXPECT_NEAR(measured_order(make, problem.sample(exact), problem.sample(exact, 2), 2, 8), 4, 0.1);
}

TEST(Reductions, RefuseWhatHasNoMeaning) {
  const auto observing = [](const std::string& text) {
    return [text] { observed(Grid::periodic({0, 1}, 8), "1", text); };
  };
  std::string deep = "rho";
  for (int depth = 0; depth < 9; ++depth) deep.insert(0, "integral(") += ")";
  for (const auto& [text, cause] : {std::pair<std::string, std::string>{"rho", "one number"},
                                    {"x*integral(rho)", "one number"},
                                    {"maximum(u)", "must be real"},
                                    {"maximum(rho, 1)", "max(a, b)"},
                                    {"at(rho, 2)", "outside"},
                                    {"at(rho, x)", "real constant"},
                                    {"at(rho)", "2 arguments"},
                                    {"integral(dy(rho))", "axis y"},
                                    {"integral(kx)", "only a symbol"},
                                    {deep, "at most 8 deep"}}) {
    EXPECT_THAT(observing(text), Refuses("observable", cause)) << text;
  }
}

TEST(Noise, HasItsDistributionAndFollowsItsSeed) {
  const auto problem = coupled_heat(Grid::periodic({0, 1}, 100'000), {{"a"}, {"b"}});
  const auto sample = [&](const char* text, std::uint64_t seed) -> Eigen::ArrayXd {
    return problem.sample(Formula(text, {}, seed));
  };
  const Eigen::ArrayXd uniform = sample("random()", 1);
  EXPECT_GE(uniform.minCoeff(), 0);
  EXPECT_LT(uniform.maxCoeff(), 1);
  EXPECT_NEAR(uniform.mean(), 0.5, 0.004);
  EXPECT_TRUE((uniform == sample("random()", 1)).all());
  EXPECT_NEAR((uniform * sample("random()", 2)).mean(), 0.25, 0.003);
  EXPECT_NEAR(sample("normal()", 1).square().mean(), 1, 0.02);
  EXPECT_NEAR(sample("normal()^4", 1).mean(), 3, 0.15);
  EXPECT_NEAR(sample("normal()*normal()", 1).mean(), 0, 0.015);
  const Vector<double> both = problem.sample_fields({Formula("normal()"), Formula("normal()")});
  EXPECT_NEAR(both.head(100'000).dot(both.tail(100'000)) / 1e5, 0, 0.015);
}

TEST(Noise, IsNotDrawnInTime) {
  for (const char* text : {"u*normal()", "random()*sin(t)"}) {
    EXPECT_THAT(
        [&] {
          heat(Grid::periodic({0, 1}, 8), {.source = Formula(text)});
        },
        Refuses("source", "no noise in time"));
  }
}

}  // namespace
}  // namespace ahat::testing
