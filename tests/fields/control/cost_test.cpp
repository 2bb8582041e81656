// Error control saves solves where a bound on the global error will do, and only there.

#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "fields/orders.hpp"

namespace ahat::testing {
namespace {

Grid circle() { return Grid::periodic({0, 2 * std::numbers::pi}, 32, Scheme::spectral); }

template <class Scalar>
Summary checked_run(const Problem<Scalar>& problem, const Method& method, const Formula& exact,
                    const Schedule& schedule) {
  Collocation stepper(problem, method);
  Vector<Scalar> u = problem.sample(exact, 0);
  Summary summary = integrate(stepper, u, schedule);
  const double error = relative_error(u, problem.sample(exact, schedule.end));
  EXPECT_GT(summary.estimated_error.value_or(0), error / 2);
  EXPECT_EQ(error > 10 * schedule.tolerance.value_or(0), !summary.warnings.empty()) << error;
  return summary;
}

TEST(ErrorBound, LeavesTwoSolvesToAStepOfALinearWave) {
  const Summary summary = checked_run(schroedinger(circle(), {.kinetic = 1}), gauss(3),
                                      Formula("exp(2*i*x - 4*i*t)"), {.end = 5, .tolerance = 1e-7});
  EXPECT_EQ(summary.work.shifted_solves, (3 + 4) * (summary.steps + summary.rejected_steps));
  EXPECT_LT(summary.estimated_error.value_or(1), 1e-7);
}

/// u = 1/(1 − t) magnifies relative errors slowly at first, and without limit towards its pole.
TEST(ErrorBound, GivesWayWhenErrorsBeginToGrow) {
  const auto problem = heat(circle(), {}, Formula("u"));
  const auto warnings = [&](double end) {
    return checked_run(problem, radau(2), Formula("1/(1 - t)"), {.end = end, .tolerance = 1e-5})
        .warnings.size();
  };
  EXPECT_EQ(warnings(0.3), 0);
  EXPECT_EQ(warnings(0.9), 0);
  EXPECT_EQ(warnings(0.99999), 1);
}

/// J has no growth on its diagonal here. Its conjugate part makes the plane wave unstable.
TEST(ErrorBound, DoesNotHideAModulationalInstability) {
  const auto problem = schroedinger(circle(), {.kinetic = 1}, Formula("-4*rho"));
  Collocation stepper(problem, gauss(3));
  Vector<Complex> u = problem.sample(Formula("1 + 1e-14*cos(2*x)"), 0);
  EXPECT_THAT(integrate(stepper, u, {.end = 8, .tolerance = 1e-6}).warnings,
              ::testing::ElementsAre(::testing::HasSubstr("magnifies errors")));
}

}  // namespace
}  // namespace ahat::testing
