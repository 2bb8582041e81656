// What a run promises: it is right, or it says that it may not be. Callables and schedules are
// tested here, and formulas through the command.

#include <vector>

#include "integrators/problems.hpp"

namespace ahat::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// y' = f(t) + g(y).
Problem<double> scalar_equation(const Function<double>& source,
                                const Function<double>& reaction = {}) {
  return heat(one_point(), {.diffusion = 0, .source = source, .reaction = reaction});
}

struct Ending {
  double y = 0;
  Summary summary;
  std::vector<double> times;
};

Ending run_scalar(const Problem<double>& problem, double y0, const Schedule& schedule,
                  const Method& method = radau(3)) {
  Collocation stepper(problem, method);
  Vector<double> y = problem.sample(y0);
  Ending ending;
  ending.summary = integrate(stepper, y, schedule, [&](const Summary& so_far, const auto&) {
    ending.times.push_back(so_far.time);
  });
  ending.y = y[0];
  return ending;
}

TEST(Stops, EndStepsAndKeepEachOnItsSideOfAJump) {
  const auto problem =
      scalar_equation([](double, double t) { return t >= 0.3 && t <= 0.30001 ? 1e5 : 0; });
  for (const Method& method : {radau(3), lobatto(3)}) {
    const auto fixed =
        run_scalar(problem, 1, {.end = 1, .steps = 2, .stops = {7, 0.30001, 0.3, 0.5}}, method);
    EXPECT_THAT(fixed.times, ElementsAre(0.3, 0.30001, 0.5, 1));
    EXPECT_NEAR(fixed.y, 2, 1e-10);
    const auto controlled =
        run_scalar(problem, 1, {.end = 1, .tolerance = 1e-8, .stops = {0.3, 0.30001}}, method);
    EXPECT_THAT(controlled.times, AllOf(Contains(0.3), Contains(0.30001)));
    EXPECT_NEAR(controlled.y, 2, 1e-10);
    EXPECT_EQ(controlled.summary.rejected_steps, 0);
  }
}

TEST(MaxStep, BoundsEveryStepAndFindsANarrowPulse) {
  const auto problem =
      scalar_equation([](double, double t) { return std::exp(-std::pow((t - 0.613) / 1e-4, 2)); });
  const auto ending = run_scalar(problem, 1e-4, {.end = 1, .tolerance = 1e-8, .max_step = 7e-4});
  EXPECT_NEAR(ending.y / 1e-4, 1 + std::sqrt(pi), 1e-7);
  double last = 0;
  for (const double t : ending.times) EXPECT_LE(t - std::exchange(last, t), 7e-4 + 1e-15);
}

TEST(MaxStep, IsCautiousByDefaultOnlyForACallableOfTime) {
  const auto heater =
      scalar_equation([](double, double t) { return t > 70.3 && t < 71.3 ? 1.0 : 0.0; });
  EXPECT_NEAR(run_scalar(heater, 20, {.end = 100, .tolerance = 1e-8}).y, 21, 2e-6);
  EXPECT_LT(run_scalar(scalar_equation(1), 20, {.end = 100, .tolerance = 1e-8}).summary.steps, 10);
}

TEST(MaxStep, AndStopsAreChecked) {
  const auto run = [](const Schedule& schedule) { run_scalar(scalar_equation(1), 0, schedule); };
  EXPECT_THAT([&] { run({.end = 1, .tolerance = 1e-6, .max_step = 0}); },
              Refuses("max_step", "positive"));
  EXPECT_THAT([&] { run({.end = 1, .steps = 3, .max_step = 1}); },
              Refuses("max_step", "tolerance"));
  EXPECT_THAT([&] { run({.end = 1, .steps = 3, .stops = {NAN}}); }, Refuses("stops", "finite"));
}

// Neither method has a node in the first twentieth of a step.
TEST(Switch, OfACallableIsSeenWhereverItFallsInAStep) {
  for (double on = 0.4; on < 0.42; on += 0.00037) {
    const auto problem = scalar_equation([on](double, double t) { return t > on ? 1.0 : 0.0; });
    EXPECT_NEAR(run_scalar(problem, 1, {.end = 1, .tolerance = 1e-8}).y, 2 - on, 1e-7) << on;
  }
}

TEST(Path, OfAStiffSolutionIsWithinTheToleranceBetweenSteps) {
  const auto problem =
      scalar_equation(0, [](double y, double, double t) { return 1e9 * (2 + std::sin(t) - y); });
  Collocation stepper(problem, radau(3));
  Vector<double> y = problem.sample(2);
  double last = 0;
  integrate(stepper, y, {.end = 20, .tolerance = 1e-6, .max_step = 20},
            [&](const Summary& so_far, const auto&) {
              for (const double part : {0.05, 0.4, 0.85}) {
                const double t = last + part * (so_far.time - last);
                EXPECT_NEAR(stepper.interpolate(t)[0] / (2 + std::sin(t)), 1, 1e-5) << t;
              }
              last = so_far.time;
            });
}

TEST(GlobalError, IsEstimatedWithinAFactorOfTwo) {
  const auto [problem, initial] = soliton(127);
  const auto truth = solve(Collocation(problem, gauss(8)), initial, 6, 120);
  const auto check = [&, &initial = initial](Stepper<Complex>&& stepper, double tolerance) {
    Vector<Complex> u = initial;
    const Summary summary = integrate(stepper, u, {.end = 6, .tolerance = tolerance});
    EXPECT_NEAR(std::log2(summary.estimated_error.value() / relative_error(u, truth)), 0, 1);
    EXPECT_THAT(summary.warnings, IsEmpty());
  };
  check(Collocation(problem, gauss(2)), 1e-4);
  check(Collocation(problem, radau(3)), 1e-7);
  check(LinearlyImplicit(problem, gauss(3)), 1e-5);
}

// y' = 3 (y − 1) leaves 1 by the factor e^12, and takes the errors along.
TEST(GlobalError, ThatTheEquationMagnifiesDrawsAWarning) {
  const auto problem =
      scalar_equation([](double, double t) { return -std::sin(t) - 3 * std::cos(t) - 6; },
                      [](double y) { return 3 * y; });
  const auto ending = run_scalar(problem, 3, {.end = 4, .tolerance = 1e-6}, radau(2));
  const double error = std::abs(ending.y / (2 + std::cos(4)) - 1);
  ASSERT_GT(error, 1e-4);
  EXPECT_NEAR(ending.summary.estimated_error.value() / error, 1, 0.2);
  EXPECT_THAT(ending.summary.warnings, ElementsAre(HasSubstr("magnifies errors")));
}

// Long steps would damp the seed, far below the tolerance, where it should grow to 1.
TEST(GlobalError, DoesNotMissASeedBesideASteadyState) {
  const auto problem =
      heat(Grid::periodic({0, 2}, 2), {.diffusion = 0}, [](double u) { return 1 - u; });
  for (const double end : {20.0, 1000.0}) {
    Vector<double> u = problem.sample([](double x) { return x < 0.5 ? 1 : 1e-9; });
    Collocation stepper(problem, radau(3));
    const Summary summary = integrate(stepper, u, {.end = end, .tolerance = 1e-4});
    const double error = std::abs(u[1] - 1 / (1 + 1e9 * std::exp(-end)));
    EXPECT_TRUE(error < 1e-3 || (end == 20 && !summary.warnings.empty())) << end << ": " << error;
  }
}

TEST(Ripples, BelowTheToleranceAreNotFollowed) {
  const auto wall = [](double x) { return x > 0.75 ? 1e10 : 0; };
  for (const Scheme scheme : {Scheme::fd2, Scheme::spectral}) {
    const auto problem = schroedinger(Grid::dirichlet({0, 1}, 63, scheme), {.potential = wall});
    auto u = problem.sample([](double x) { return std::exp(-100 * (x - 0.37) * (x - 0.37)); });
    Collocation stepper(problem, gauss(4));
    const Summary summary = integrate(stepper, u, {.end = 0.02, .tolerance = 1e-4});
    EXPECT_LT(summary.steps, 200);
    EXPECT_THAT(summary.warnings, IsEmpty());
  }
}

TEST(Ripples, AboveTheToleranceStopARunThatCannotEnd) {
  const auto problem = schroedinger(Grid::dirichlet({0, 1}, 15),
                                    {.potential = [](double x) { return x > 0.9 ? 1e12 : 0; }});
  auto u = problem.sample([](double x) { return x > 0.9 ? 1e-5 : std::sin(pi * x); });
  Collocation stepper(problem, gauss(3));
  std::int64_t warned_at = 0;
  try {
    integrate(stepper, u, {.end = 1, .tolerance = 1e-8}, [&](const Summary& so_far, const auto&) {
      if (warned_at == 0 && !so_far.warnings.empty()) warned_at = so_far.steps;
    });
    FAIL() << "reached the end";
  } catch (const IntegrationError& error) {
    EXPECT_EQ(error.failure(), Failure::solver_failed);
    EXPECT_THAT(error.what(), AllOf(HasSubstr("was stopped"), HasSubstr("steep wall")));
    EXPECT_THAT(warned_at, AllOf(::testing::Gt(0), ::testing::Le(500)));
  }
}

// It grows like a blow-up until 1e20, in far less time than t can show.
TEST(Ignition, IsNoBlowUp) {
  const auto problem = scalar_equation(0, [](double y) { return y * y * (1 - y / 1e20); });
  const auto ending = run_scalar(problem, 1, {.end = 2, .tolerance = 1e-6});
  EXPECT_NEAR(ending.y / 1e20, 1, 1e-6);
  EXPECT_THAT(ending.summary.warnings, IsEmpty());
}

TEST(Extinction, InFiniteTimeIsPassed) {
  const auto problem = scalar_equation(0, [](double y) { return -std::sqrt(std::max(y, 0.0)); });
  const auto ending = run_scalar(problem, 1, {.end = 3, .tolerance = 1e-8});
  EXPECT_NEAR(ending.y, 0, 1e-15);
  EXPECT_THAT(ending.summary.warnings, IsEmpty());
}

TEST(FixedSteps, TooLongForAnInstabilityFail) {
  EXPECT_THAT(
      [] {
        run_scalar(scalar_equation(0, [](double y) { return 50 * y; }), 1, {.end = 1, .steps = 2});
      },
      ::testing::ThrowsMessage<IntegrationError>(HasSubstr("can grow faster")));
}

TEST(Mass, IsRescaledOnlyAfterALooseSolveAndThenReported) {
  const auto [problem, initial] = soliton(127);
  const auto run = [&problem = problem, &initial = initial](double solve_tolerance) {
    Collocation stepper(problem, gauss(3), {.solve_tolerance = solve_tolerance});
    Vector<Complex> u = initial;
    const Summary summary = integrate(stepper, u, {.end = 4, .steps = 20});
    EXPECT_NEAR(problem.mass(u) / problem.mass(initial), 1, 1e-14);
    return summary.removed_mass_drift;
  };
  EXPECT_EQ(run(0), std::nullopt);
  EXPECT_THAT(std::abs(run(1e-5).value()), AllOf(::testing::Gt(1e-9), ::testing::Lt(40 * 1e-5)));
}

TEST(SparseSolver, GivesTheSameSolutionOrIsRefused) {
  const auto problem_with = [](Scheme scheme) {
    return heat(Grid({{{0, 1}, 12}, {{0, 1}, 9, Boundary::periodic}}, scheme), {},
                [](double u) { return -u; });
  };
  const auto problem = problem_with(Scheme::fd4);
  const auto u = problem.sample([](double x, double y) { return x * std::sin(2 * pi * y) + 1; });
  const StepperOptions sparse{.solver = LinearSolver::sparse};
  EXPECT_LT(relative_error(solve(Collocation(problem, radau(3), sparse), u, 0.1, 4),
                           solve(Collocation(problem, radau(3)), u, 0.1, 4)),
            1e-13);
  EXPECT_THAT([&] { Collocation(problem_with(Scheme::spectral), radau(3), sparse); },
              Refuses("solver", "differences"));
}

}  // namespace
}  // namespace ahat::testing
