// What the adapter relies on in Stepper::step: a clock that rounds costs no work and no accuracy.

#include <utility>

#include "integrators/problems.hpp"

namespace ahat::testing {
namespace {

/// y' = −2y, whose slope shows whether a sliver of time was really taken.
Problem<double> decay() { return heat(one_point(), {}); }

TEST(Rounding, ASliverIsTakenAndNotDropped) {
  for (const Method& method : {gauss(5), radau(5), lobatto(6)}) {
    Collocation stepper(decay(), method);
    Vector<double> y = Vector<double>::Ones(1);
    stepper.step(y, 0, 0.1);
    stepper.step(y, 0.1, 5e-11);
    EXPECT_NEAR(y[0], std::exp(-2 * (0.1 + 5e-11)), 1e-15) << method.name();
    stepper.step(y, 0.1 + 5e-11, 0.1 - 8e-11);
    EXPECT_NEAR(y[0], std::exp(-2 * (0.2 - 3e-11)), 1e-15) << method.name();
    EXPECT_NEAR(stepper.interpolate(0.2 - 3e-11)[0], y[0], 1e-14);
    EXPECT_EQ(stepper.work().factorisations, 1);
  }
}

TEST(Rounding, SliversDoNotAddUpToAnExtrapolation) {
  Collocation stepper(decay(), gauss(1));
  Vector<double> y = Vector<double>::Ones(1);
  stepper.step(y, 1, 0.5);
  const double before = y[0];
  for (int n = 0; n < 1000; ++n) stepper.step(y, 1.5 + n * 1e-10, 1e-10);
  EXPECT_NEAR(y[0] / before, std::exp(-2e-7), 3e-9);  // the old slope would give 1 − 4e-7
}

TEST(Rounding, AStateThatTheCallerChangedKeepsTheFactors) {
  auto [problem, u] = allen_cahn(31);
  Collocation stepper(problem, radau(3));
  for (int n = 0; n < 30; ++n) {
    stepper.step(u, n * 0.1, (n + 1) * 0.1 - n * 0.1);
    u *= 0.99;
  }
  EXPECT_EQ(stepper.work().factorisations, 1);
}

// The last steps of a run divide the time that is left, each with its own rounding.
TEST(Rounding, ErrorControlFactorsOnceForEachSize) {
  const auto problem =
      heat(Grid::dirichlet({-1, 1}, 255), {.diffusion = 0.001}, [](double u) { return 1 - u * u; });
  auto u = problem.sample([](double x) { return 0.1 * std::sin(pi * x); });
  Collocation stepper(problem, radau(4));
  double t = 0;
  double size = 0;
  int sizes = 0;
  const auto count_sizes = [&](const Summary& so_far, const auto& /*u*/) {
    const double h = so_far.time - std::exchange(t, so_far.time);
    if (std::abs(h - std::exchange(size, h)) > 1e-9) ++sizes;
  };
  const Summary summary = integrate(stepper, u, {.end = 8, .tolerance = 1e-5}, count_sizes);
  EXPECT_LT(sizes, summary.steps - 2);
  EXPECT_LE(summary.work.factorisations,
            2 * (sizes + summary.rejected_steps));  // and the estimate's
}

}  // namespace
}  // namespace ahat::testing
