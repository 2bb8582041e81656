#include <cmath>
#include <numbers>
#include <span>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "fields/orders.hpp"

namespace ahat::testing {
namespace {

const std::string soliton = "sech(x - t/2)*exp(i*(x/2 + 3*t/8))";

Grid soliton_line() { return Grid::periodic({-30, 30}, 512, Scheme::spectral); }

Problem<Complex> manakov(double coupling) {
  const Formula attraction("-(abs(u)^2 + abs(v)^2)");
  return coupled_schroedinger(soliton_line(),
                              {{"u", {.source = Formula("c*v", {{"c", coupling}})}, attraction},
                               {"v", {.source = Formula("c*u", {{"c", coupling}})}, attraction}});
}

TEST(CoupledFields, ManakovSolitonKeepsItsPolarisation) {
  const Problem<Complex> problem = manakov(0);
  EXPECT_EQ(problem.problem_class(), ProblemClass::dispersive);
  const auto exact = [&](double t) {
    return problem.sample_fields({Formula("0.6*" + soliton), Formula("0.8*" + soliton)}, t);
  };
  const auto make = [&] { return Collocation(problem, gauss(2)); };
  EXPECT_NEAR(measured_order(make, exact(0), exact(2), 2, 40), 4, 0.1);
  EXPECT_NEAR(problem.mass(exact(1)), 2, 1e-11);
  EXPECT_NEAR(problem.energy(exact(1)), -1.0 / 3 + 0.25, 1e-11);
}

TEST(CoupledFields, LinearCouplingSwapsTheSolitonBetweenThem) {
  const Problem<Complex> problem = manakov(1);
  EXPECT_EQ(problem.problem_class(), ProblemClass::dissipative);
  const auto exact = [&](double t) {
    return problem.sample_fields({Formula("cos(t)*" + soliton), Formula("-i*sin(t)*" + soliton)},
                                 t);
  };
  const auto make = [&] { return Collocation(problem, radau(3)); };
  EXPECT_NEAR(measured_order(make, exact(0), exact(2), 2, 40), 5, 0.15);
  const Vector<Complex> u = end_state(make(), exact(0), {.end = 2, .tolerance = 1e-9});
  EXPECT_LT(relative_error(u, exact(2)), 1e-8);
}

TEST(CoupledFields, CallablesTakeAllFields) {
  const Grid grid = Grid::neumann({0, 1}, 40);
  const auto a_source = [](std::span<const double> u) { return -u[0] * u[1] * u[1]; };
  const auto b_rate = [](std::span<const double> u, double x, double t) {
    return u[0] * u[1] - x * t;
  };
  const auto by_code =
      coupled_heat(grid, {{"a", {.source = a_source}}, {"b", {.diffusion = 0.5}, b_rate}});
  const auto by_text = coupled_heat(grid, {{"a", {.source = Formula("-a*b^2")}},
                                           {"b", {.diffusion = 0.5}, Formula("a*b - x*t")}});
  const Vector<double> start = by_text.sample_fields({Formula("1 + x"), Formula("cos(pi*x)")});
  const Schedule schedule{.end = 1, .steps = 20};
  EXPECT_LT(relative_error(end_state(Collocation(by_code, radau(2)), start, schedule),
                           end_state(Collocation(by_text, radau(2)), start, schedule)),
            1e-11);
}

/// a = 1 + t + x² and b = x − t are exact on the grid.
TEST(CoupledFields, HaveTheirOwnWallValuesAndSources) {
  const auto problem = coupled_heat(
      Grid::dirichlet({0, 1}, 30),
      {{"a", {.diffusion = 2, .source = -3, .boundary_value = Formula("1 + t + x^2")}},
       {"b", {.source = Formula("a - 2 - t - x^2"), .boundary_value = Formula("x - t")}}});
  const auto exact = [&](double t) {
    return problem.sample_fields({Formula("1 + t + x^2"), Formula("x - t")}, t);
  };
  const auto u = end_state(Collocation(problem, radau(2)), exact(0), {.end = 1, .steps = 5});
  EXPECT_LT(relative_error(u, exact(1)), 1e-11);
}

/// a follows b down at a distance of 1e-5 b, which both of them cross many times over in a step.
TEST(CoupledFields, SlideAlongAKinkInLongSteps) {
  const auto problem = coupled_heat(
      Grid::neumann({0, 1}, 8), {{"a", {.source = Formula("-1e5*max(a - b, 0)")}}, {"b", {}, -1}});
  Collocation stepper(problem, radau(3));
  Vector<double> u = problem.sample_fields({2.0, 1.0});
  const Summary summary = integrate(stepper, u, {.end = 1, .tolerance = 1e-7});
  EXPECT_NEAR(u[0], std::exp(-1) / (1 - 1e-5), 1e-7);
  EXPECT_LT(summary.steps, 100);
  EXPECT_THAT(summary.warnings, ::testing::IsEmpty());
}

/// The window is open for a thousandth of the time, as a + b = 2t passes through it.
TEST(CoupledFields, FindAWindowInTheirSum) {
  const auto problem = coupled_heat(Grid::neumann({0, 1}, 4),
                                    {{"a", {.source = 3}},
                                     {"b", {.source = -1}},
                                     {"c", {.source = Formula("1000*(abs(a + b - 1.3) < 1e-3)")}}});
  const Vector<double> u =
      end_state(Collocation(problem, radau(3)), problem.sample_fields({0.0, 0.0, 1.0}),
                {.end = 1, .tolerance = 1e-6});
  EXPECT_NEAR(u[8], 2, 2e-5);
}

TEST(CoupledFields, WarnWhenFixedStepsLetRoundingStartAnEpidemic) {
  const Axis side{{0, 200}, 100, Boundary::neumann};
  const auto problem = coupled_heat(Grid({side, {{0, 8}, 4, Boundary::neumann}}, Scheme::spectral),
                                    {{"S", {.diffusion = 0.1}, Formula("-I^2")},
                                     {"I", {.diffusion = 0.1}, Formula("2*S - I^2")}});
  const auto warnings = [&](double end) {
    Collocation stepper(problem, radau(3));
    Vector<double> u = problem.sample_fields({1.0, Formula("exp(-x^2/100)")});
    return integrate(stepper, u, {.end = end, .step = 0.1}).warnings;
  };
  EXPECT_THAT(warnings(3), ::testing::IsEmpty());
  EXPECT_THAT(warnings(20), ::testing::Contains(::testing::HasSubstr("rounding")));
}

TEST(CoupledFields, NeedNamesOfTheirOwn) {
  const auto with_names = [](const std::vector<std::string>& names) {
    return [names] {
      std::vector<HeatField> fields;
      fields.reserve(names.size());
      for (const std::string& name : names) fields.push_back({name});
      coupled_heat(Grid::neumann({0, 1}, 8), fields);
    };
  };
  for (const char* name : {"x", "t", "rho", "pi", "i", "sin", "dx", "at", "k2"}) {
    EXPECT_THAT(with_names({"a", name}), Refuses("fields", "is taken")) << name;
  }
  EXPECT_THAT(with_names({"a", "a"}), Refuses("fields", "taken by another field"));
  EXPECT_THAT(with_names({"a b"}), Refuses("fields", "cannot name a field"));
  EXPECT_THAT(with_names({}), Refuses("fields", "1 to 16"));
  EXPECT_THAT(with_names(std::vector<std::string>(17, "a")), Refuses("fields", "17 fields"));
  EXPECT_THAT(
      [] {
        coupled_heat(Grid::neumann({0, 1}, 8), {{"a", {}, Formula("b")}});
      },
      Refuses("a.rate", "unknown name 'b'"));
}

/// i u_t = −(0 − i) u_xx + (1.5 ρ + i − i ρ) u is u_t = u_xx + u − (1 + 1.5i) |u|² u.
TEST(GainAndLoss, GinzburgLandauWaveKeepsItsAmplitude) {
  const auto problem = schroedinger(
      Grid::periodic({0, 10 * std::numbers::pi}, 32, Scheme::spectral),
      {.kinetic = 0, .damping = 1, .absorption = Formula("rho"), .gain = 1}, Formula("1.5*rho"));
  const Formula wave("sqrt(0.96)*exp(i*(0.2*x - 1.44*t))");
  const auto make = [&] { return Collocation(problem, radau(2)); };
  EXPECT_NEAR(measured_order(make, problem.sample(wave), problem.sample(wave, 2), 2, 80), 3, 0.1);
}

TEST(GainAndLoss, AreNeverRescaledAway) {
  const auto problem =
      schroedinger(Grid::periodic({0, 1}, 8), {.absorption = Formula("t"), .gain = 1e-7});
  const Vector<Complex> u = end_state(Collocation(problem, gauss(4)), problem.sample(1.0),
                                      {.end = 1e-3, .tolerance = 1e-4});
  EXPECT_NEAR(problem.mass(u), std::exp(2e-10 - 1e-6), 1e-14);
}

TEST(GainAndLoss, MustNotBeNegative) {
  const Grid grid = Grid::periodic({0, 1}, 8);
  EXPECT_THAT([&] { schroedinger(grid, {.gain = -1}); }, Refuses("gain", "at least 0"));
  EXPECT_THAT([&] { schroedinger(grid, {.absorption = Formula("0.5 - rho")}); },
              Refuses("absorption", "rho = 1"));
}

TEST(Coverage, RefusesADerivativeOfTheLinearPartsOrder) {
  const Grid grid = Grid::neumann({0, 1}, 16);
  const auto problem = coupled_heat(grid, {{"a", {.source = Formula("lap(b^2)")}}, {"b"}});
  EXPECT_THAT([&] { Collocation(problem, radau(2)); },
              ::testing::ThrowsMessage<StabilityError>(
                  ::testing::HasSubstr("the a.source has a derivative of order 2 of b")));
  const Collocation lower(heat(grid, {.source = Formula("integral(u^2)")}, 1), radau(2));
  EXPECT_EQ(lower.certificate().covers(),
            "the linear part (diffusion), whose numerical range lies in the left half-plane; the "
            "rest (rate and source) is of lower order");
}

}  // namespace
}  // namespace ahat::testing
