// Terms that are not pointwise, in collocation and in linearly implicit methods.

#include <cmath>
#include <numbers>
#include <string>

#include <gtest/gtest.h>

#include "fields/orders.hpp"
#include "integrators/resumption.hpp"

namespace ahat::testing {
namespace {

Grid ring(double length, Index points) {
  return Grid::periodic({0, length}, points, Scheme::spectral);
}

Problem<double> cahn_hilliard(const Grid& grid, bool symbol_grows) {
  return heat(grid, {.diffusion = 0,
                     .source = Formula(symbol_grows ? "lap(u^3)" : "lap(u^3 - u)"),
                     .symbol = Formula(symbol_grows ? "k2 - k2^2" : "-k2^2")});
}

/// The mean obeys m' = −k (m − 1), and the rest only diffuses.
TEST(WholeFields, AStiffIntegralTakesLongSteps) {
  const auto problem =
      heat(ring(2 * std::numbers::pi, 16), {.source = Formula("-1e6*(integral(u)/(2*pi) - 1)")});
  Vector<double> u = problem.sample(Formula("2 + sin(x)"));
  Collocation stepper(problem, radau(3));
  EXPECT_LT(integrate(stepper, u, {.end = 2, .tolerance = 1e-7}).steps, 100);
  EXPECT_LT(relative_error(u, problem.sample(Formula("1 + exp(-2)*sin(x)"))), 1e-7);
}

/// The two ways to split the equation share neither their preconditioner nor their Jacobian.
TEST(WholeFields, CahnHilliardCoarsensInLongSteps) {
  Vector<double> ends[2];
  for (const bool symbol_grows : {false, true}) {
    const auto problem = cahn_hilliard(ring(40, 128), symbol_grows);
    Vector<double>& u = ends[symbol_grows] =
        problem.sample(Formula("0.1*cos(pi*x/5) + 0.02*sin(pi*x/20) + 0.03*cos(pi*x/10 + 1)"));
    Collocation stepper(problem, radau(3));
    const Summary summary = integrate(stepper, u, {.end = 1e4, .tolerance = 1e-4});
    EXPECT_LT(summary.steps, 300);
    EXPECT_NEAR(u.mean(), 0, 1e-5);
    EXPECT_NEAR(u.maxCoeff(), 1, 0.05);
  }
  EXPECT_LT(relative_error(ends[0], ends[1]), 1e-3);
}

TEST(WholeFields, CahnHilliardTakesTheSameWorkOnAFinerMesh) {
  const auto iterations = [](Index points) {
    const auto problem = cahn_hilliard(ring(40, points), false);
    Vector<double> u = problem.sample(Formula("tanh(5*sin(pi*x/20))"));
    Collocation stepper(problem, radau(2), {.solve_tolerance = 1e-8});
    return integrate(stepper, u, {.end = 300, .steps = 3}).work.iterations;
  };
  EXPECT_LT(iterations(1024), 3 * iterations(128) / 2);
}

TEST(WholeFields, AMixtureSeparatesFromFarBelowTheTolerance) {
  const auto problem = cahn_hilliard(ring(10, 32), false);
  const Vector<double> u =
      end_state(Collocation(problem, radau(3)), problem.sample(Formula("0.2 + 1e-9*cos(pi*x/5)")),
                {.end = 1e4, .tolerance = 1e-3});
  EXPECT_GT(u.maxCoeff() - u.minCoeff(), 1.5);
}

TEST(WholeFields, CahnHilliardResumesWithTheSameBits) {
  const auto problem = cahn_hilliard(ring(10, 16), false);
  expect_same_resumption([&] { return Collocation(problem, radau(3)); },
                         problem.sample(Formula("0.5*cos(pi*x/5)")),
                         {.end = 100, .tolerance = 1e-3});
}

/// Cole and Hopf's solution of Burgers' equation, and the soliton of Korteweg and de Vries.
TEST(WholeFields, BurgersAndKdvHaveTheOrderOfTheMethod) {
  const auto burgers =
      heat(ring(2 * std::numbers::pi, 64), {.diffusion = 0.5, .source = Formula("-u*dx(u)")});
  const Formula wave("sin(x)/(1.5*exp(t/2) + cos(x))");
  EXPECT_NEAR(measured_order([&] { return Collocation(burgers, gauss(2)); }, burgers.sample(wave),
                             burgers.sample(wave, 1), 1, 40),
              4, 0.15);

  const auto kdv =
      heat(ring(60, 256),
           {.diffusion = 0, .source = Formula("-3*dx(u^2)"), .symbol = Formula("i*kx^3")});
  const Formula soliton("sech((x - 29 - t)/2)^2/2");
  EXPECT_NEAR(measured_order([&] { return Collocation(kdv, radau(2)); }, kdv.sample(soliton),
                             kdv.sample(soliton, 2), 2, 20),
              3, 0.2);
}

/// The source makes a travelling wave exact.
TEST(WholeFields, KuramotoSivashinskyFollowsAForcedWave) {
  const auto problem = heat(ring(8 * std::numbers::pi, 64),
                            {.diffusion = 0,
                             .source = Formula("-u*dx(u) + 3*(3*sin(x - t) - 1)*cos(x - t)"),
                             .symbol = Formula("k2 - k2^2")});
  const Formula wave("3*sin(x - t)");
  for (const Schedule& schedule :
       {Schedule{.end = 4, .steps = 4}, Schedule{.end = 4, .tolerance = 1e-7}}) {
    const Vector<double> u =
        end_state(Collocation(problem, radau(6)), problem.sample(wave), schedule);
    EXPECT_LT(relative_error(u, problem.sample(wave, 4)), 1e-6);
  }
}

Problem<Complex> rotating_trap(const Function<double>& nonlinearity = {}) {
  const Grid grid(std::vector<Axis>(2, {{-7, 7}, 32, Boundary::periodic}), Scheme::spectral);
  return schroedinger(grid, {.potential = Formula("(x^2 + y^2)/2"), .rotation = 0.5}, nonlinearity);
}

Formula circling_packet() {
  const std::string along = "(x*cos(t/2) - y*sin(t/2))";
  const std::string across = "(x*sin(t/2) + y*cos(t/2))";
  return Formula("exp(-((" + along + " - cos(t))^2 + " + across + "^2)/2 - i*(t + " + along +
                 "*sin(t) - sin(2*t)/4))");
}

TEST(WholeFields, RotationHasTheOrderOfBothIntegratorsAndKeepsTheMass) {
  const auto problem = rotating_trap();
  const Vector<Complex> start = problem.sample(circling_packet());
  const Vector<Complex> truth = problem.sample(circling_packet(), 0.5);
  EXPECT_NEAR(measured_order([&] { return Collocation(problem, gauss(2)); }, start, truth, 0.5, 3),
              4, 0.2);
  EXPECT_NEAR(
      measured_order([&] { return LinearlyImplicit(problem, gauss(1)); }, start, truth, 0.5, 8), 2,
      0.1);

  const auto condensate = rotating_trap(Formula("10*rho"));
  const Schedule schedule{.end = 0.2, .steps = 4};
  EXPECT_NEAR(end_state(Collocation(condensate, gauss(2)), start, schedule).norm() / start.norm(),
              1, 1e-12);
  EXPECT_NEAR(
      end_state(LinearlyImplicit(condensate, gauss(2)), start, schedule).norm() / start.norm(), 1,
      1e-12);
}

/// The order that a linearly implicit method with three stages shows.
template <class Scalar>
double relaxed_order(const Problem<Scalar>& problem, const Vector<Scalar>& start,
                     const Vector<Scalar>& truth, std::int64_t steps) {
  return measured_order([&] { return LinearlyImplicit(problem, radau(3)); }, start, truth, 1,
                        steps);
}

TEST(LinearlyImplicitCoupling, ExchangesAPlaneWaveAndKeepsItsMass) {
  // The densities change, and the phases follow them.
  const auto problem =
      coupled_schroedinger(ring(2 * std::numbers::pi, 8),
                           {{"u", {.source = Formula("2*v")}, Formula("rho + abs(v)^2/2")},
                            {"v", {.kinetic = 1, .source = Formula("2*u")}, Formula("-rho")}});
  const Vector<Complex> start = problem.sample_fields({Formula("exp(i*x)"), 0.0});
  const Vector<Complex> truth =
      end_state(Collocation(problem, gauss(6)), start, {.end = 1, .steps = 20});
  EXPECT_NEAR(relaxed_order(problem, start, truth, 160), 3, 0.2);
  EXPECT_NEAR(
      end_state(LinearlyImplicit(problem, gauss(2)), start, {.end = 1, .steps = 20}).norm() /
          start.norm(),
      1, 1e-13);
}

/// a + b is logistic, and a is twice b.
TEST(LinearlyImplicitCoupling, TakesAStiffExchangeBetweenRealFields) {
  const Formula room("1 - a - b");
  const auto problem =
      coupled_heat(Grid::neumann({0, 1}, 10), {{"a", {.source = Formula("1e5*(2*b - a)")}, room},
                                               {"b", {.source = Formula("1e5*(a - 2*b)")}, room}});
  const auto exact = [&](double t) {
    return problem.sample_fields({Formula("2/(3 + 6*exp(-t))"), Formula("1/(3 + 6*exp(-t))")}, t);
  };
  EXPECT_NEAR(relaxed_order(problem, exact(0), exact(1), 40), 3, 0.2);
}

/// A line of fd2 has a direct solver, which cannot hold a coupling.
TEST(LinearlyImplicitCoupling, TakesAnIntegralInTheSourceAndInTheRate) {
  const auto problem =
      heat(Grid::neumann({0, 1}, 10), {.source = Formula("integral(u)")}, Formula("-integral(u)"));
  const Formula logistic("1/(1 + 2*exp(-t))");
  EXPECT_NEAR(relaxed_order(problem, problem.sample(logistic), problem.sample(logistic, 1), 40), 3,
              0.2);
}

/// ρ' = 2ρ (1 − ρ), and the conjugate adds to the gain of a real state.
TEST(LinearlyImplicitCoupling, TakesGainAndAConjugate) {
  const auto problem =
      schroedinger(Grid::neumann({0, 1}, 10),
                   {.absorption = Formula("rho"), .source = Formula("i*conj(u)/4"), .gain = 0.75});
  const Formula modulus("1/sqrt(1 + 3*exp(-2*t))");
  EXPECT_NEAR(relaxed_order(problem, problem.sample(modulus), problem.sample(modulus, 1), 80), 3,
              0.2);
}

}  // namespace
}  // namespace ahat::testing
