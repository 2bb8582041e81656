// Error control holds each field to the tolerance, relative to its own size.

#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "ahat/ahat.hpp"

#include "integrators/resumption.hpp"
#include "support/errors.hpp"

namespace ahat::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr int points = 16;
constexpr double pi = std::numbers::pi;

Grid ring() { return Grid::periodic({0, 2 * pi}, points, Scheme::spectral); }

/// The fields a, b, c… with these sources. Diffusion damps cos(x) by exp(−t).
Problem<double> with_sources(const std::vector<std::string>& sources) {
  std::vector<HeatField> fields;
  fields.reserve(sources.size());
  for (const std::string& source : sources) {
    const char name = "abcdfghjlmnopqrs"[fields.size()];
    fields.push_back({std::string(1, name), {.source = Formula(source)}});
  }
  return coupled_heat(ring(), fields);
}

template <class Scalar>
Vector<Scalar> sampled(const Problem<Scalar>& problem, const std::vector<std::string>& texts,
                       double t = 0) {
  std::vector<Function<Scalar>> functions;
  functions.reserve(texts.size());
  for (const std::string& text : texts) functions.emplace_back(Formula(text));
  return problem.sample_fields(functions, t);
}

template <class Scalar>
struct Outcome {
  Summary summary;
  Vector<Scalar> u;
  Vector<Scalar> truth;

  double error(Eigen::Index field) const {
    return relative_error(u.segment(field * points, points), truth.segment(field * points, points));
  }
};

/// Starts from the exact solution, and takes a snapshot within each step.
template <class Scalar>
Outcome<Scalar> follow(const Problem<Scalar>& problem, const std::vector<std::string>& exact,
                       const Schedule& schedule, const Method& method = radau(3)) {
  Collocation stepper(problem, method);
  Outcome<Scalar> outcome{{}, sampled(problem, exact), sampled(problem, exact, schedule.end)};
  double last = 0;
  outcome.summary = integrate(stepper, outcome.u, schedule, [&](const Summary& now, const auto&) {
    EXPECT_TRUE(stepper.interpolate((last + now.time) / 2).allFinite());
    last = now.time;
    return now.steps < 5000 ? Flow::proceed : Flow::stop;
  });
  EXPECT_EQ(outcome.summary.time, schedule.end);
  return outcome;
}

TEST(FieldWeights, ATinyFieldIsAsAccurateAsALargeOne) {
  const auto steps_at = [](const std::string& size) {
    const auto run = follow(with_sources({"0", "b*(1 + 9*cos(9*t)*a)"}),
                            {"1", size + "*cos(x)*exp(sin(9*t))"}, {.end = 2, .tolerance = 1e-7});
    EXPECT_LT(run.error(1), 1e-6) << size;
    EXPECT_THAT(run.summary.warnings, IsEmpty()) << size;
    return static_cast<double>(run.summary.steps);
  };
  const double steps = steps_at("1");
  for (const char* size : {"1e-10", "1e-100", "1e10"}) {
    EXPECT_NEAR(steps_at(size), steps, steps / 4) << size;
  }
}

TEST(FieldWeights, ATinyFieldThatMagnifiesErrorsDrawsTheWarning) {
  const auto run = follow(with_sources({"0", "12*(b - 1e-10*(2 + sin(t))) + 1e-10*cos(t)"}),
                          {"1", "1e-10*(2 + sin(t))"}, {.end = 1.5, .tolerance = 1e-4}, radau(2));
  EXPECT_GT(run.error(1), 1e-3);
  EXPECT_THAT(run.summary.warnings, ElementsAre(HasSubstr("may miss the tolerance")));
}

TEST(FieldWeights, ATinyFieldFindsAWindowInItsState) {
  const auto problem = with_sources({"0", "1e-10", "1000*(abs(b - 1.7e-10) < 1e-13)"});
  const auto run =
      follow(problem, {"1", "1e-10*(1 + t)", "1 + 2*(t > 0.7)"}, {.end = 2, .tolerance = 1e-5});
  EXPECT_LT(run.error(2), 1e-4);
}

TEST(FieldWeights, FieldsMayStartAtZeroOrStayThere) {
  std::vector<std::string> sources{"0", "a*b", "a"};
  std::vector<std::string> exact{"1", "0", "t"};
  for (const char* before : {"c", "d", "f", "g", "h", "j", "l", "m", "n", "o", "p"}) {
    const std::string power = std::to_string(sources.size() - 1);
    sources.push_back(power + '*' + before);
    exact.push_back("t^" + power);
  }
  const auto run = follow(with_sources(sources), exact, {.end = 1, .tolerance = 1e-6});
  EXPECT_THAT(run.summary.warnings, IsEmpty());
  EXPECT_LT(run.summary.steps, 1000);
  EXPECT_EQ(run.u.segment(points, points).norm(), 0);
  for (int field = 2; field < std::ssize(exact); ++field) EXPECT_LT(run.error(field), 1e-5);
}

Problem<Complex> rabi() {
  return coupled_schroedinger(ring(), {{"u", {.kinetic = 1, .source = Formula("v")}},
                                       {"v", {.kinetic = 1, .source = Formula("u")}}});
}
const std::vector<std::string> rabi_solution{"cos(x)*exp(-i*t)*cos(t)",
                                             "-i*cos(x)*exp(-i*t)*sin(t)"};

TEST(FieldWeights, FieldsMayPassThroughZero) {
  for (const int stages : {2, 3, 6}) {
    for (const double tolerance : {1e-3, 1e-7}) {
      const auto run =
          follow(rabi(), rabi_solution, {.end = 2 * pi, .tolerance = tolerance}, gauss(stages));
      EXPECT_LT(relative_error(run.u, run.truth), 10 * tolerance);
      EXPECT_THAT(run.summary.warnings, IsEmpty()) << stages << ' ' << tolerance;
      EXPECT_LT(run.summary.steps, 3000);
    }
  }
}

TEST(FieldWeights, ADecayIsFollowedAndMayEndInUnderflow) {
  const auto problem = with_sources({"0", "-100*a*b"});
  const std::vector<std::string> exact{"1", "cos(x)*exp(-101*t)"};
  EXPECT_LT(follow(problem, exact, {.end = 0.25, .tolerance = 1e-6}).error(1), 1e-5);
  const auto run = follow(problem, exact, {.end = 100, .tolerance = 1e-4}, radau(5));
  EXPECT_THAT(run.summary.warnings, IsEmpty());
}

TEST(FieldWeights, RoundingNoiseCostsNoStepsAndDrawsNoWarning) {
  const std::vector<std::string> exact{"2 + cos(x)*exp(-t)", "(2 + cos(x)*exp(-t))/3", "0"};
  const Schedule schedule{.end = 3, .tolerance = 1e-8};
  for (const auto& [noise, without_noise] : {std::pair{"a - 3*b", "0"},
                                             {"sin(a)^2 + cos(a)^2 - 1", "0"},
                                             {"1000*(a - 3*b - c)", "-1000*c"}}) {
    const auto quiet = follow(with_sources({"0", "0", without_noise}), exact, schedule);
    const auto problem = with_sources({"0", "0", noise});
    const auto run = follow(problem, exact, schedule);
    EXPECT_THAT(run.summary.warnings, IsEmpty()) << noise;
    EXPECT_LT(run.summary.steps, 2 * quiet.summary.steps) << noise;
    EXPECT_LT(run.error(0), 1e-7) << noise;
    EXPECT_THAT(follow(problem, exact, {.end = 3, .steps = 30}).summary.warnings, IsEmpty());
  }
}

TEST(FieldWeights, AFieldMayDecayIntoTheNoiseOfOthers) {
  const auto run =
      follow(with_sources({"b - a", "a - b", "a - b - 5*c"}),
             {"2 + exp(-2*t)", "2 - exp(-2*t)", "2/3*exp(-2*t)"}, {.end = 30, .tolerance = 1e-8});
  EXPECT_THAT(run.summary.warnings, IsEmpty());
  EXPECT_LT(run.summary.steps, 1000);
  EXPECT_LT(run.u.tail(points).norm(), 1e-13);
}

TEST(FieldWeights, AFieldThatCancellationSpoilsDrawsTheWarning) {
  const auto run = follow(with_sources({"0", "sqrt(a^2 + 2e-11*a) - a"}),
                          {"2 + cos(x)*exp(-t)", "1e-11*(1 + t)"}, {.end = 1, .tolerance = 1e-9});
  EXPECT_GT(run.error(1), 1e-8);
  EXPECT_THAT(run.summary.warnings, ElementsAre(HasSubstr("may miss the tolerance")));
}

TEST(FieldWeights, FixedStepsNoticeAnInaccurateSnapshotOfATinyField) {
  const auto run =
      follow(with_sources({"0", "-1000*b"}), {"1", "1e-10*exp(-1000*t)"}, {.end = 1, .steps = 2});
  EXPECT_THAT(run.summary.warnings, ElementsAre(HasSubstr("snapshot")));
}

TEST(FieldWeights, AreRestoredToTheBit) {
  const auto waves = rabi();
  expect_same_resumption([&] { return Collocation(waves, gauss(3)); },
                         sampled(waves, rabi_solution), {.end = 4, .tolerance = 1e-5});
  const auto heat = with_sources({"-a^2", "a*b", "sin(a)^2 + cos(a)^2 - 1"});
  expect_same_resumption([&] { return Collocation(heat, radau(3)); },
                         sampled(heat, {"2 + cos(x)", "1e-10*sin(x)", "0"}),
                         {.end = 1, .tolerance = 1e-5});
}

}  // namespace
}  // namespace ahat::testing
