// Tolerances, warnings and reproducibility of splitting on wider equations.

#include <cmath>

#include "fields/splitting/problems.hpp"
#include "integrators/resumption.hpp"
#include "support/thread_ranks.hpp"

namespace ahat::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// Expects that the first `fields` each keep the promise of the tolerance, and counts the steps.
template <class Scalar>
std::int64_t expect_kept(const Example<Scalar>& example, const Vector<Scalar>& truth, int order,
                         double end, double tolerance, int fields = 0) {
  Splitting stepper(example.problem, order);
  Vector<Scalar> u = example.at(0);
  const Summary summary = integrate(stepper, u, {.end = end, .tolerance = tolerance});
  EXPECT_THAT(summary.warnings, IsEmpty());
  const Index n = u.size() / example.problem.fields();
  for (int c = 0; c < (fields > 0 ? fields : example.problem.fields()); ++c) {
    const double error = relative_error(u.segment(c * n, n), truth.segment(c * n, n));
    EXPECT_LT(error, 3 * tolerance) << "field " << c << " of " << example.formulas[0];
  }
  return summary.steps;
}

TEST(WiderSplittingControl, KeepsTolerances) {
  for (const double tolerance : {1e-4, 1e-8}) {
    for (const auto& example : {manakov(false), manakov(true), rotating_trap()}) {
      expect_kept(example, example.at(4), 6, 4, tolerance);
    }
    for (const auto& example : {fibre(), nonlocal_gas()}) {
      expect_kept(example, example.by_collocation(1), 6, 1, tolerance);
    }
  }
  expect_kept(ginzburg_landau(), ginzburg_landau().at(5), 2, 5, 1e-6);
  expect_kept(gray_scott(), gray_scott().by_collocation(20), 2, 20, 1e-5);
}

TEST(WiderSplittingControl, HoldsATinyFieldToItsOwnSize) {
  const Example<Complex> waves{
      coupled_schroedinger(ring_of(30, 384), {{"a"}, {"b", {}, Formula("-1e40*rho")}}),
      {"1", "1e-20*sech(x)*exp(i*t/2)"}};
  expect_kept(waves, waves.at(4), 4, 4, 1e-7);

  // Unscaled, b is a front of Fisher's equation with a fast reaction.
  const auto reaction = [](const std::string& size) {
    return Example<double>{
        coupled_heat(ring_of(8, 64),
                     {{"a"}, {"b", {.source = Formula("5*b*(1 - b/" + size + ")")}}}),
        {"1", size + "*exp(-x^2)"}};
  };
  Vector<double> truth = reaction("1").by_collocation(0.5);
  truth.tail(64) *= 1e-20;
  expect_kept(reaction("1e-20"), truth, 2, 0.5, 1e-5);
}

/// The flow of the sink alone ends each step at b = 1e-9 sin x, however long the step is.
TEST(WiderSplittingControl, SeesAStiffSinkInATinyField) {
  const Example<double> example{
      coupled_heat(ring_of(std::numbers::pi, 8),
                   {{"a", {.source = 1}}, {"b", {.source = Formula("1000*(1e-9*sin(x) - b)")}}}),
      {"1 + t", "1e-9*sin(x)*(1 + exp(-1001*t)/1000)/1.001"}};
  expect_kept(example, example.at(0.2), 2, 0.2, 1e-5);
}

TEST(WiderSplittingControl, LetsFieldsStartAtZeroOrHoldOnlyNoise) {
  const Example<double> example{
      coupled_heat(ring_of(std::numbers::pi, 16), {{"a"},
                                                   {"b"},
                                                   {"c", {.source = Formula("a^2")}},
                                                   {"d", {.source = Formula("a - 3*b")}},
                                                   {"f", {.source = Formula("30*a*f")}}}),
      {"2 + cos(x)", "(2 + cos(x))/3", "0", "0", "0"}};
  EXPECT_LT(expect_kept(example, example.by_collocation(1), 2, 1, 1e-5, 3), 1000);
}

TEST(WiderSplittingControl, LetsAFieldEndAtZero) {
  const auto example = manakov(true);
  expect_kept(example, example.at(std::numbers::pi), 4, std::numbers::pi, 1e-3, 1);
}

TEST(SplittingWithGain, KeepsItAndDrawsNoWarning) {
  const auto problem = schroedinger(ring_of(10, 128), {.gain = Formula("t/2")}, Formula("-rho"));
  Vector<Complex> u = problem.sample(Formula("1e-4*exp(-x^2/8)"));
  const double mass = problem.mass(u);
  Splitting stepper(problem, 4);
  EXPECT_THAT(integrate(stepper, u, {.end = 6.2, .steps = 150}).warnings, IsEmpty());
  EXPECT_NEAR(problem.mass(u) / mass / std::exp(6.2 * 6.2 / 2), 1, 1e-11);
}

TEST(SplittingWithGain, StillNoticesBackwardSubstepsInAnAbsorber) {
  const auto problem =
      schroedinger(ring_of(8, 64), {.absorption = Formula("1000*(x > 2)"), .gain = 0.01});
  Vector<Complex> u = problem.sample(Formula("exp(-(x - 1)^2/2)"));
  Splitting stepper(problem, 4);
  EXPECT_THAT(integrate(stepper, u, {.end = 1, .steps = 4}).warnings,
              Contains(HasSubstr("backward substeps")));
}

TEST(WiderSplitting, IsResumedToTheBit) {
  for (const auto& example : {manakov(true), nonlocal_gas()}) {
    expect_same_resumption([&] { return Splitting(example.problem, 4); }, example.at(0),
                           {.end = 1, .tolerance = 1e-5});
  }
}

TEST(WiderSplitting, DoesNotDependOnThreadsOrRanks) {
  constexpr Index side = 48;
  const auto run = [](const detail::Ranks& ranks) {
    const SchroedingerCoefficients trap{.potential = Formula("(x^2 + 2*y^2)/2"), .rotation = 0.5};
    const Example<Complex> example{
        coupled_schroedinger(plane_of(side, ranks),
                             {{"a", trap, Formula("rho + filter(exp(-k2), abs(b)^2)")},
                              {"b", trap, Formula("filter(exp(-k2), abs(a)^2)")}}),
        {"exp(-x^2 - y^2)", "(x + i*y)*exp(-x^2 - y^2)"}};
    return end_state(Splitting(example.problem, 4), example.at(0), {.end = 0.3, .tolerance = 1e-5});
  };
  const auto on_threads = [&](int threads) {
    Vector<Complex> u;
    ThreadRanks::run(
        1, [&](const detail::Ranks&) { u = run(detail::Ranks::alone()); }, threads);
    return u;
  };
  const Vector<Complex> alone = on_threads(1);
  EXPECT_TRUE(on_threads(2) == alone);
  ThreadRanks::run(2, [&](const detail::Ranks& ranks) {
    const Vector<Complex> part = run(ranks);
    const auto first = static_cast<Index>(ranks.local_range(side).first) * side;
    const Index points = part.size() / 2;
    EXPECT_LT(relative_error(part.tail(points), alone.segment(side * side + first, points)), 1e-10);
  });
}

}  // namespace
}  // namespace ahat::testing
