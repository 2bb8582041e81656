// Odeint's drivers against ahat::integrate, in results and in work.

#include "ahat/odeint.hpp"

#include <functional>
#include <numbers>
#include <span>
#include <vector>

#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/integrate/integrate_const.hpp>
#include <boost/numeric/odeint/integrate/integrate_n_steps.hpp>
#include <boost/numeric/odeint/integrate/integrate_times.hpp>

#include "integrators/problems.hpp"

namespace ahat::testing {
namespace {

using namespace boost::numeric::odeint;
using odeint::Control;
using odeint::ControlledStepper;
using odeint::FixedStepper;

enum class Kind { collocation, linearly_implicit };

class Odeint : public ::testing::TestWithParam<Kind> {
 protected:
  template <class Scalar>
  static Stepper<Scalar> make(const Problem<Scalar>& problem) {
    if (GetParam() == Kind::collocation) return Collocation(problem, gauss(3));
    return LinearlyImplicit(problem, gauss(4));
  }

  struct Native {
    Vector<Complex> u;
    Summary summary;
  };

  Native native(const Schedule& schedule) const {
    auto stepper = make(problem);
    Vector<Complex> v = initial;
    const Summary summary = ahat::integrate(stepper, v, schedule);
    return {v, summary};
  }

  Vector<Complex> truth(double end) const {
    return solve(Collocation(problem, gauss(8)), initial, end, 40);
  }

  /// In a box, so that both integrators factor.
  const Problem<Complex> problem =
      schroedinger(Grid::periodic({-20, 20}, 128), {}, [](double rho) { return -rho; });
  const Vector<Complex> initial =
      problem.sample([](double x) { return 1.2 * std::exp(i * x) / std::cosh(x); });
  Vector<Complex> u = initial;
};

INSTANTIATE_TEST_SUITE_P(Both, Odeint,
                         ::testing::Values(Kind::collocation, Kind::linearly_implicit));

TEST_P(Odeint, IntegrateConstGivesTheNativeBitsAndObservesEveryStep) {
  const auto [expected, summary] = native({.end = 2, .steps = 100});
  const FixedStepper stepper(make(problem));
  std::vector<double> masses;
  integrate_const(stepper, problem, u, 0.0, 2.0, 0.02,
                  [&](const auto& state, double) { masses.push_back(problem.mass(state)); });
  EXPECT_EQ(u, expected);
  EXPECT_THAT(masses, ::testing::SizeIs(101));
  EXPECT_THAT(masses, ::testing::Each(::testing::DoubleNear(problem.mass(initial), 1e-12)));
  EXPECT_EQ(stepper.native().work().factorisations, 1);
  EXPECT_EQ(stepper.native().work().iterations, summary.work.iterations);
}

TEST_P(Odeint, TakesAStdVectorAndReferences) {
  const auto heat = allen_cahn(63);
  const auto expected = solve(make(heat.problem), heat.initial, 1, 20);
  std::vector<double> v(heat.initial.begin(), heat.initial.end());
  FixedStepper stepper(make(heat.problem));
  integrate_n_steps(std::ref(stepper), std::cref(heat.problem), v, 0.0, 0.05, 19);
  std::vector<double> out;
  stepper.do_step(heat.problem, std::as_const(v), 0.95, out, 0.05);
  EXPECT_THAT(out, ::testing::ElementsAreArray(expected));
}

TEST_P(Odeint, AStepOutOfPlaceWritesThroughAViewAndLeavesItsInput) {
  const Vector<Complex> expected = solve(make(problem), initial, 1e-3, 1);
  const auto check = [&](const auto& view_of) {
    Vector<Complex> result = Vector<Complex>::Zero(u.size());
    const auto in = view_of(u);
    auto out = view_of(result);
    FixedStepper(make(problem)).do_step(problem, in, 0, out, 1e-3);
    EXPECT_EQ(result, expected);
    EXPECT_EQ(u, initial);

    result.setZero();
    ControlledStepper controlled(make(problem), {.tolerance = 1e-6});
    double t = 0;
    double dt = 1e-3;
    while (controlled.try_step(problem, in, t, out, dt) == fail) continue;
    EXPECT_LT(relative_error(result, truth(t)), 1e-6);
    EXPECT_EQ(u, initial);

    Vector<Complex> five(5);
    auto shorter = view_of(five);
    EXPECT_THAT([&] { controlled.try_step(problem, in, t, shorter, dt); },
                Refuses("out", "5 values"));
  };
  check([](Vector<Complex>& v) { return std::span(v.data(), v.size()); });
  check([](Vector<Complex>& v) { return Vector<Complex>::Map(v.data(), v.size()); });
}

TEST_P(Odeint, ASliverAtTheEndCostsNothingAndTheNextCallGoesOn) {
  const auto [expected, summary] = native({.end = 2, .steps = 100});
  const FixedStepper stepper(make(problem));
  EXPECT_EQ(integrate_adaptive(stepper, problem, u, 0.0, 1 + 1e-14, 0.02), 51);
  integrate_n_steps(stepper, problem, u, 1 + 1e-14, 0.02, 50);
  EXPECT_LT(relative_error(u, expected), 1e-13);
  EXPECT_EQ(stepper.native().work().factorisations, 1);
  EXPECT_NEAR(stepper.native().work().evaluations, summary.work.evaluations, 12);
}

TEST_P(Odeint, IntegrateTimesKeepsTheFactorsThoughItsStepsDifferByRounding) {
  const auto [expected, summary] = native({.start = 100, .end = 103, .steps = 300});
  std::vector<double> times;
  for (int n = 0; n <= 10; ++n) times.push_back(100 + 0.3 * n);
  const FixedStepper stepper(make(problem));
  std::vector<double> seen;
  integrate_times(stepper, problem, u, times, 0.01,
                  [&](const auto&, double t) { seen.push_back(t); });
  EXPECT_EQ(seen, times);
  EXPECT_LT(relative_error(u, expected), 1e-11);  // the rounding that t gathers
  EXPECT_EQ(stepper.native().work().factorisations, 1);
  EXPECT_NEAR(stepper.native().work().evaluations, summary.work.evaluations, 30);
}

TEST_P(Odeint, IntegrateAdaptiveTakesTheNativeSteps) {
  const auto [expected, summary] = native({.end = 2, .tolerance = 1e-7});
  const ControlledStepper stepper(make(problem), {.tolerance = 1e-7, .span = 2});
  EXPECT_EQ(integrate_adaptive(stepper, problem, u, 0.0, 2.0, 2.0), summary.steps);
  EXPECT_LT(relative_error(u, expected), 1e-13);
  EXPECT_LE(stepper.native().work().factorisations, summary.work.factorisations);
}

TEST_P(Odeint, MeetsTheToleranceFromAnyFirstStepWithOrWithoutTheSpan) {
  const auto expected = truth(2);
  const auto steps = native({.end = 2, .tolerance = 1e-7}).summary.steps;
  for (const Control control : {Control{1e-7, 2}, Control{1e-7}}) {
    for (const double dt : {1e-12, 1e-3, 100.0}) {
      u = initial;
      const ControlledStepper stepper(make(problem), control);
      EXPECT_LT(integrate_adaptive(stepper, problem, u, 0.0, 2.0, dt), 2 * steps) << dt;
      EXPECT_LT(relative_error(u, expected), 2e-7) << dt;
    }
  }
}

/// A plain soliton wants steps of one size throughout.
TEST_P(Odeint, ObservationsAtEqualTimesCostNoFactorisationsOnceTheStepsFit) {
  const Vector<Complex> start = initial / 1.2;
  const auto expected = solve(Collocation(problem, gauss(8)), start, 4, 40);
  const auto check = [&](const auto& drive) {
    u = start;
    const ControlledStepper stepper(make(problem), {.tolerance = 1e-9, .span = 4});
    std::vector<std::int64_t> counts;
    drive(stepper,
          [&](const auto&, double) { counts.push_back(stepper.native().work().factorisations); });
    ASSERT_EQ(counts.size(), 17);
    EXPECT_EQ(counts[16], counts[6]) << ::testing::PrintToString(counts);
    EXPECT_LT(relative_error(u, expected), 2e-9);
  };
  std::vector<double> times;
  for (int n = 0; n <= 16; ++n) times.push_back(0.25 * n);
  check([&](auto stepper, auto see) { integrate_const(stepper, problem, u, 0., 4., 0.25, see); });
  check([&](auto stepper, auto see) { integrate_times(stepper, problem, u, times, 0.25, see); });
}

TEST_P(Odeint, ObservationsCloserThanTheStepsWantedShareOneFactorisation) {
  const ControlledStepper stepper(make(problem), {.tolerance = 1e-3});
  EXPECT_EQ(integrate_const(stepper, problem, u, 0.0, 0.3, 0.003, [](const auto&, double) {}), 100);
  EXPECT_EQ(stepper.native().work().factorisations, 2);  // one is the error estimate's
}

TEST_P(Odeint, AVeryShortIntervalDoesNotSetErrorControlBack) {
  const auto steps_through = [&](const std::vector<double>& times) {
    u = initial;
    const ControlledStepper stepper(make(problem), {.tolerance = 1e-7, .span = 2});
    const auto steps = integrate_times(stepper, problem, u, times, 1.0, [](const auto&, double) {});
    EXPECT_LT(relative_error(u, truth(times.back())), 2e-7);
    return std::pair(steps, stepper.native().work().factorisations);
  };
  const auto [steps, factorisations] = steps_through({0, 1, 2});
  EXPECT_EQ(steps_through({0, 1, 1 + 1e-14, 2}), std::pair(steps + 1, factorisations));
  // A step of 1e-7 is a real one. The steps that follow it are as long as those before.
  EXPECT_EQ(steps_through({0, 1, 1 + 1e-7, 1.1}).first, steps_through({0, 1, 1.1}).first + 1);
}

TEST_P(Odeint, AFailedTryLeavesTheStateAndTheTime) {
  ControlledStepper stepper(make(problem), {.tolerance = 1e-7});
  double t = 0;
  double dt = 1;
  ASSERT_EQ(stepper.try_step(problem, u, t, dt), fail);
  EXPECT_EQ(u, initial);
  EXPECT_EQ(t, 0);
  EXPECT_LT(dt, 1);
  const double offered = dt /= 4;
  Vector<Complex> out;
  ASSERT_EQ(stepper.try_step(problem, initial, t, out, dt), success);
  EXPECT_EQ(t, offered);
  EXPECT_LT(relative_error(out, truth(t)), 1e-9);
}

TEST_P(Odeint, FindsThePulsesOfAFormula) {
  const Formula pulses("1e6*(0.3 < t < 0.3 + 1e-6) + 1e5*exp(-((t - 0.7)*1e5)^2)");
  const auto heated = heat(one_point(), {.diffusion = 0, .source = pulses});
  auto y = heated.sample(1);
  const ControlledStepper stepper(make(heated), {.tolerance = 1e-6, .span = 1});
  integrate_adaptive(stepper, heated, y, 0.0, 1.0, 0.1);
  EXPECT_NEAR(y[0], 2 + std::sqrt(std::numbers::pi), 1e-5);
}

TEST_P(Odeint, ReportsABlowUpWithItsTime) {
  const auto cubic = heat(one_point(), {.diffusion = 0}, [](double y) { return y * y; });
  auto y = cubic.sample(1);
  const ControlledStepper stepper(make(cubic), {.tolerance = 1e-6, .span = 1});
  try {
    integrate_adaptive(stepper, cubic, y, 0.0, 1.0, 0.1);
    FAIL() << "stepped over the singularity";
  } catch (const IntegrationError& error) {
    EXPECT_EQ(error.failure(), Failure::blow_up);
    EXPECT_NEAR(error.summary().time, 0.5, 1e-5);
  }
}

TEST_P(Odeint, RefusesAnotherProblemAndBadInput) {
  const auto other = soliton(128).problem;
  const FixedStepper fixed(make(problem));
  const ControlledStepper controlled(make(problem), {.tolerance = 1e-6});
  const auto check = [&](const auto& stepper) {
    EXPECT_THAT([&] { integrate_adaptive(stepper, other, u, 0.0, 1.0, 0.1); },
                Refuses("system", "not the problem"));
    EXPECT_THAT([&] { integrate_adaptive(stepper, problem, u, 1.0, 0.0, -0.1); },
                Refuses("step", "positive"));
    Vector<Complex> shorter = u.head(5);
    EXPECT_THAT([&] { integrate_adaptive(stepper, problem, shorter, 0.0, 1.0, 0.1); },
                Refuses("initial", "5 values"));
  };
  check(fixed);
  check(controlled);
  EXPECT_EQ(u, initial);
  EXPECT_THAT([&] { ControlledStepper(make(problem), {}); }, Refuses("tolerance", "at least"));
  EXPECT_THAT([&] { ControlledStepper(make(problem), {1e-6, 0}); }, Refuses("span", "positive"));
}

TEST(OdeintOrder, IsThatOfTheIntegrator) {
  const auto problem = soliton(7).problem;
  EXPECT_EQ(FixedStepper(Collocation(problem, radau(3))).order(), 5);
  EXPECT_EQ(FixedStepper(LinearlyImplicit(problem, radau(3))).order(), 3);
  EXPECT_EQ(FixedStepper(LinearlyImplicit(problem, gauss(1))).order(), 1);
  EXPECT_EQ(FixedStepper(LinearlyImplicit(problem, besse())).order(), 2);
  EXPECT_EQ(FixedStepper(Splitting(problem, 4)).order(), 4);
}

}  // namespace
}  // namespace ahat::testing
