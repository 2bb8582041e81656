#include "control/step_controller.hpp"

#include <cmath>
#include <functional>
#include <set>

#include <gtest/gtest.h>

namespace ahat::detail {
namespace {

using ErrorRatios = StepController::ErrorRatios;

constexpr StepController::Method radau_3{
    .order = 5, .stages = 3, .least_equal_steps = 1, .most_growth = 5};

/// A controller that is fed made-up errors, from t = 0 to 1.
struct Rehearsal {
  Rehearsal(double first, const std::function<ErrorRatios(double t, double h)>& ratios,
            StepController::Economy economy = {.least_growth = 1.1}) {
    StepController controller(radau_3);
    controller.start(first);
    for (double t = 0; t < 1;) {
      last = controller.wanted();
      const bool accepted = controller.judge(last, ratios(t, last), economy).accepted;
      ++(accepted ? steps : rejections);
      if (accepted) t += last;
      if (accepted) sizes.insert(last);
    }
  }

  int steps = 0;
  int rejections = 0;
  double last = 0;
  std::set<double> sizes;
};

TEST(StepController, SettlesJustBelowTheTightestLimit) {
  const Rehearsal by_end(
      1e-9, [](double, double h) { return ErrorRatios{.end = std::pow(h / 0.01, 6)}; });
  const Rehearsal by_path(0.5, [](double, double h) {
    return ErrorRatios{.end = std::pow(h / 0.1, 6), .path = std::pow(h / 0.01, 4)};
  });
  const Rehearsal by_growth(0.5, [](double, double h) { return ErrorRatios{.growth = h / 0.01}; });
  for (const Rehearsal& run : {by_end, by_path, by_growth}) {
    EXPECT_GT(run.last, 0.006);
    EXPECT_LT(run.last, 0.01);
    EXPECT_LE(run.rejections, 2);
    EXPECT_LE(run.sizes.size(), 12);
  }
}

TEST(StepController, ForeseesAShrinkingStep) {
  const Rehearsal run(0.01, [](double t, double h) {
    return ErrorRatios{.path = std::pow(h / (0.3 * std::max(1 - t, 1e-9)), 4)};
  });
  EXPECT_GT(run.steps, 60);
  EXPECT_LE(run.rejections, 2);
}

TEST(StepController, FindsARoughStartInFewRejections) {
  const Rehearsal run(0.25, [](double t, double h) {
    return ErrorRatios{.path = t > 0 ? std::pow(h / t, 4) : 2 * std::pow(h / 1e-6, 0.25)};
  });
  EXPECT_LE(run.rejections, 12);
}

TEST(StepController, GrowsThroughNoiseButRejectsOnIt) {
  const Rehearsal run(1e-6, [](double, double h) {
    return ErrorRatios{.end = 0.4 + std::pow(h / 0.1, 6), .noise = 0.4};
  });
  EXPECT_LT(run.steps, 50);
  EXPECT_FALSE(StepController(radau_3).judge(1, {.end = 2, .noise = 2}, {}).accepted);
}

TEST(StepController, RejectsWhatIsNotANumber) {
  for (const ErrorRatios ratios :
       {ErrorRatios{.end = NAN}, ErrorRatios{.path = NAN}, ErrorRatios{.path = HUGE_VAL}}) {
    const Trial trial = StepController(radau_3).judge(1, ratios, {});
    EXPECT_FALSE(trial.accepted);
    EXPECT_GE(trial.next_step, 0.1);
    EXPECT_LT(trial.next_step, 1);
  }
}

TEST(StepController, KeepsToTheEconomyOfTheSolve) {
  const auto easy = [](double, double h) { return ErrorRatios{.path = std::pow(h / 0.2, 4)}; };
  EXPECT_DOUBLE_EQ(Rehearsal(1e-3, easy, {.least_growth = 1.1, .longest = 0.01}).last, 0.01);
  EXPECT_EQ(Rehearsal(0.11, easy, {.least_growth = 1.5}).sizes.size(), 1);
}

TEST(StepController, SharesOutTheToleranceEvenAmongAMillionShortSteps) {
  StepController controller(radau_3);
  const Accuracy accuracy{.tolerance = 1e-4, .span = 1};
  double sum = 0;
  for (int n = 0; n < 1'000'000; ++n) {
    const double h = n < 999'990 ? 1e-12 : 0.1;
    sum += controller.local_tolerance(h, accuracy);
    controller.judge(h, {}, {});
  }
  EXPECT_GT(sum, accuracy.tolerance);
  EXPECT_LT(sum, 4 * accuracy.tolerance);
}

}  // namespace
}  // namespace ahat::detail
