// Splitting, against exact solutions and against collocation.

#include <cmath>
#include <numbers>

#include "integrators/problems.hpp"

namespace ahat::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr double pi = std::numbers::pi;

Grid spectral_line(double half_width, Index points) {
  return Grid({{{-half_width, half_width}, points, Boundary::periodic}}, Scheme::spectral);
}

Complex packet(double x) { return std::exp(Complex(-(x - 1) * (x - 1) / 2, x / 2)); }

template <class Scalar>
Vector<Scalar> by_collocation(const Problem<Scalar>& problem, Vector<Scalar> u, double end) {
  Collocation stepper(problem, radau(7));
  integrate(stepper, u, {.end = end, .tolerance = 1e-13});
  return u;
}

/// From so many steps to twice as many.
template <class Scalar>
double measured_order(const Problem<Scalar>& problem, const Vector<Scalar>& initial,
                      const Vector<Scalar>& truth, int order, int steps) {
  const auto error = [&](int count) {
    Splitting stepper(problem, order);
    Vector<Scalar> u = initial;
    integrate(stepper, u, {.end = 1, .steps = count});
    return relative_error(u, truth);
  };
  return std::log2(error(steps) / error(2 * steps));
}

/// Optimised methods have small leading errors, and so may seem to have a higher order.
void expect_full_orders(const Problem<Complex>& problem, int coarsest) {
  const Vector<Complex> initial = problem.sample(packet);
  const Vector<Complex> truth = by_collocation(problem, initial, 1);
  for (const auto& [order, steps] : {std::pair{2, 8}, {4, 4}, {6, 1}, {8, 1}}) {
    const double measured = measured_order(problem, initial, truth, order, steps * coarsest);
    EXPECT_GT(measured, order - 0.3) << order;
    EXPECT_LT(measured, order + (order > 4 ? 2.5 : 0.3)) << order;
  }
}

TEST(SplittingOrders, HoldWithTermsThatDependOnTime) {
  const auto trap = [](double x, double t) { return (1 + std::sin(3 * t) / 2) * x * x / 2; };
  expect_full_orders(schroedinger(spectral_line(10, 96), {.potential = trap},
                                  [](double rho, double, double t) { return (1 + t) * rho; }),
                     10);
}

TEST(SplittingOrders, HoldWithAbsorption) {
  const auto layer = [](double x) { return 1 - std::cos(pi * x / 4); };
  expect_full_orders(schroedinger(spectral_line(8, 48), {.absorption = layer},
                                  [](double rho) { return 2 * rho / (1 + rho); }),
                     6);
}

TEST(SplittingOrders, HoldWithASource) {
  const auto source = [](double x, double t) { return std::exp(Complex(-x * x, 3 * t)); };
  expect_full_orders(
      schroedinger(spectral_line(8, 48), {.source = source}, [](double rho) { return -rho; }), 8);
}

TEST(SplittingOrders, HoldOnDifferencesBetweenWalls) {
  expect_full_orders(
      schroedinger(Grid::dirichlet({-6, 6}, 23), {}, [](double rho) { return 3 * rho; }), 6);
}

TEST(SplittingOrders, AreTwoForHeat) {
  const auto problem =
      heat(spectral_line(pi, 32), {.source = [](double x, double t) { return t * std::cos(x); }},
           [](double u) { return 1 - u * u; });
  const Vector<double> initial = problem.sample([](double x) { return std::sin(x); });
  EXPECT_NEAR(measured_order(problem, initial, by_collocation(problem, initial, 1), 2, 40), 2,
              0.05);
}

TEST(SplittingGate, RefusesBackwardSubstepsOnlyWhereLDamps) {
  const Grid grid = spectral_line(8, 32);
  const auto damped = schroedinger(grid, {.damping = 1e-9});
  EXPECT_THROW(Splitting(damped, 4), StabilityError);
  EXPECT_THROW(Splitting(heat(grid, {}), 6), StabilityError);
  EXPECT_TRUE(Splitting(damped, 2).certificate().certified());
  EXPECT_TRUE(Splitting(schroedinger(grid, {.absorption = 1}), 8).certificate().certified());
  EXPECT_FALSE(
      Splitting(damped, splitting_method("blanes-moan:4"), uncertified).certificate().certified());
}

TEST(SplittingInput, WhatItCannotTakeIsNamed) {
  const Grid grid = Grid::dirichlet({0, 1}, 9);
  EXPECT_THAT([&] { Splitting(heat(grid, {.boundary_value = 1}), 2); },
              Refuses("boundary_value", "use collocation"));
  EXPECT_THAT([&] { Splitting(heat(grid, {}), 3); }, Refuses("order", "2, 4, 6 or 8"));
}

// i u_t = −u_xx/2 − |u|² u has the soliton 2 sech(2(x − t)) exp(i(x + 3t/2)).
Complex moving_soliton(double x, double t) {
  return std::polar(2 / std::cosh(2 * (x - t)), x + 1.5 * t);
}

TEST(SplittingControl, MeetsTheToleranceAtTheEndsOfStepsAndBetweenThem) {
  const auto problem = schroedinger(spectral_line(20, 512), {}, [](double rho) { return -rho; });
  for (const auto& [order, tolerance] :
       {std::pair{2, 1e-3}, {4, 1e-6}, {6, 1e-4}, {6, 1e-10}, {8, 1e-9}}) {
    Splitting stepper(problem, order);
    Vector<Complex> u = problem.sample(moving_soliton);
    double before = 0;
    double worst = 0;
    const auto watch = [&](const Summary& so_far, const auto&) {
      for (const double part : {0.2, 0.9, 0.6, 1.0}) {
        const double t = before + part * (so_far.time - before);
        worst = std::max(worst,
                         relative_error(stepper.interpolate(t), problem.sample(moving_soliton, t)));
      }
      before = so_far.time;
    };
    const Summary summary = integrate(stepper, u, {.end = 2, .tolerance = tolerance}, watch);
    const double error = relative_error(u, problem.sample(moving_soliton, 2));
    EXPECT_LT(worst, 2 * tolerance) << order;
    EXPECT_GT(error, tolerance / 200) << order;
    EXPECT_GT(summary.estimated_error.value(), error / 2) << order;
    EXPECT_THAT(summary.warnings, IsEmpty()) << order;
    EXPECT_NEAR(problem.mass(u), 4, 1e-12);
  }
}

TEST(SplittingControl, SnapshotsChangeNothing) {
  const auto problem = schroedinger(spectral_line(20, 256), {}, [](double rho) { return -rho; });
  const auto final_state = [&](bool interpolates) {
    Splitting stepper(problem, 4);
    Vector<Complex> u = problem.sample(moving_soliton);
    integrate(stepper, u, {.end = 1, .tolerance = 1e-5}, [&](const Summary& so_far, const auto&) {
      if (interpolates) stepper.interpolate(so_far.time - 1e-4);
    });
    return u;
  };
  EXPECT_EQ(final_state(true), final_state(false));
}

TEST(SplittingControl, AllowsForTheOrderThatARoughPotentialLeaves) {
  const auto barrier = [](double x) { return std::abs(x) < 0.5 ? 5.0 : 0.0; };
  const auto problem = schroedinger(spectral_line(8, 256), {.potential = barrier});
  const Vector<Complex> truth = by_collocation(problem, problem.sample(packet), 0.5);
  for (const double tolerance : {1e-2, 1e-4, 1e-6}) {
    Splitting stepper(problem, 6);
    Vector<Complex> u = problem.sample(packet);
    integrate(stepper, u, {.end = 0.5, .tolerance = tolerance});
    EXPECT_LT(relative_error(u, truth), 3 * tolerance);
  }
}

// The trap has a kink where the line closes, whose small errors of low order outlast the others.
TEST(SplittingControl, AllowsForErrorsThatDoNotCancel) {
  const auto lattice = [](double x) { return 5 * std::pow(std::sin(2 * x), 2) + x * x / 50; };
  const auto problem = schroedinger(spectral_line(40, 1024), {.potential = lattice},
                                    [](double rho) { return 2 * rho; });
  Vector<Complex> u = problem.sample([](double x) { return std::exp(Complex(-x * x / 8, x)); });
  Vector<Complex> truth = u;
  Collocation reference(problem, gauss(6));
  integrate(reference, truth, {.end = 5, .tolerance = 1e-9});
  Splitting stepper(problem, 6);
  const Summary summary = integrate(stepper, u, {.end = 5, .tolerance = 1e-7});
  EXPECT_LT(relative_error(u, truth), 3 * summary.estimated_error.value());
  EXPECT_THAT(summary.warnings, IsEmpty());
}

// The flow of the sink alone ends each step at u = sin x, however long the step is.
TEST(SplittingControl, SeesTheErrorOfAStiffSink) {
  const auto sink = [](double u, double x) { return 1000 * (std::sin(x) - u); };
  const auto problem = heat(spectral_line(pi, 8), {.reaction = sink});
  const Vector<double> steady = problem.sample([](double x) { return std::sin(x) / 1.001; });
  Splitting stepper(problem, 2);
  Vector<double> u = problem.sample([](double x) { return std::sin(x); });
  integrate(stepper, u, {.end = 0.2, .tolerance = 1e-5});
  EXPECT_LT(relative_error(u, steady), 3e-5);
}

TEST(SplittingControl, WarnsWhereTheEquationMagnifiesErrors) {
  const auto problem = schroedinger(spectral_line(4, 64), {}, [](double rho) { return -rho; });
  Splitting stepper(problem, 6);
  Vector<Complex> u = problem.sample([](double x) { return 1 + std::cos(pi * x / 4) / 100; });
  EXPECT_THAT(integrate(stepper, u, {.end = 40, .tolerance = 1e-6}).warnings,
              ElementsAre(HasSubstr("magnifies errors")));
}

// Waves of the period π/3 stay so, but for rounding, which the instability of longer waves
// magnifies.
TEST(SplittingControl, SeesErrorsThatGrowFromRounding) {
  const auto start = [](double x) { return 1 + std::cos(6 * x) / 10; };
  const auto focusing = [](double rho) { return -rho; };
  const auto whole = schroedinger(spectral_line(pi, 120), {}, focusing);
  const auto part = schroedinger(spectral_line(pi / 6, 20), {}, focusing);
  int warned = 0;
  for (const double end : {14, 22, 23, 24, 25, 26}) {
    Splitting stepper(whole, 6);
    Vector<Complex> u = whole.sample(start);
    const Summary summary = integrate(stepper, u, {.end = end, .tolerance = 1e-7});
    Vector<Complex> truth = part.sample([&](double x) { return start(x + pi / 6); });
    Splitting stable(part, 6);
    integrate(stable, truth, {.end = end, .steps = 6000});
    EXPECT_TRUE(!summary.warnings.empty() || relative_error(u, truth.replicate(6, 1)) < 5e-7)
        << end;
    warned += summary.warnings.empty() ? 0 : 1;
  }
  EXPECT_THAT(warned, ::testing::AllOf(::testing::Gt(0), ::testing::Lt(6)));
}

// u' = u² from 1 blows up at t = 1.
TEST(SplittingControl, FindsABlowUp) {
  const auto problem = heat(spectral_line(1, 4), {}, [](double u) { return u; });
  Splitting stepper(problem, 2);
  Vector<double> u = Vector<double>::Ones(4);
  try {
    integrate(stepper, u, {.end = 2, .tolerance = 1e-6});
    ADD_FAILURE();
  } catch (const IntegrationError& error) {
    EXPECT_EQ(error.failure(), Failure::blow_up) << error.what();
    EXPECT_NEAR(error.summary().time, 1, 1e-9);
  }
}

// A defocusing plane wave is stable, but its mode k resonates with steps near 2π/k².
TEST(SplittingInstability, AResonanceIsNoticedAndTheRemedyWorks) {
  const auto problem = schroedinger(spectral_line(pi, 32), {}, [](double rho) { return rho; });
  const auto run = [&](double h) {
    Splitting stepper(problem, 2);
    Vector<Complex> u = problem.sample([](double x) { return 1 + 1e-9 * std::cos(12 * x); });
    double ripple = 0;
    const auto watch = [&](const Summary&, const auto& state) {
      ripple = std::max(ripple, (state.cwiseAbs().array() - 1).abs().maxCoeff());
    };
    const Summary summary = integrate(stepper, u, {.end = 40, .step = h}, watch);
    return std::pair{ripple, summary.warnings};
  };
  const auto [ripple, warnings] = run(pi / 73);
  EXPECT_GT(ripple, 1e-2);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("Take steps below 0.0195")));
  for (const double h : {0.0195, 0.04}) {
    EXPECT_LT(run(h).first, 1e-7);
    EXPECT_THAT(run(h).second, IsEmpty());
  }
}

TEST(SplittingInstability, BackwardSubstepsInAStrongAbsorberAreNoticed) {
  const auto wall = [](double x) { return x > 2 ? 1000.0 : 0.0; };
  const auto problem = schroedinger(spectral_line(8, 64), {.absorption = wall});
  Splitting stepper(problem, 4);
  Vector<Complex> u = problem.sample(packet);
  const double mass = problem.mass(u);
  EXPECT_THAT(integrate(stepper, u, {.end = 1, .steps = 4}).warnings,
              ElementsAre(HasSubstr("backward substeps")));
  EXPECT_GT(problem.mass(u), mass);
}

}  // namespace
}  // namespace ahat::testing
