// Error control, observers, and runs that are taken up again.

#include <string>
#include <vector>

#include "integrators/problems.hpp"
#include "integrators/resumption.hpp"

namespace ahat::testing {
namespace {

template <class Scalar>
Stepper<Scalar> stepper_for(const Problem<Scalar>& problem, const std::string& method) {
  if (method == "besse") return LinearlyImplicit(problem, besse());
  if (method.starts_with("linear ")) return LinearlyImplicit(problem, nodes(method.substr(7)));
  return Collocation(problem, nodes(method));
}

template <class Scalar>
struct Result {
  Vector<Scalar> u;
  Summary summary;
};

template <class Scalar>
Result<Scalar> run(const Case<Scalar>& start, const std::string& method, const Schedule& schedule) {
  Stepper<Scalar> stepper = stepper_for(start.problem, method);
  Result<Scalar> result{start.initial, {}};
  result.summary = integrate(stepper, result.u, schedule);
  return result;
}

/// Allen–Cahn with a reaction ten thousand times as fast as the run is long.
Case<double> stiff_front(const Grid& grid) {
  const auto problem = heat(grid, {}, [](double u) { return 1e4 * (1 - u * u); });
  return {problem, problem.sample([](double x) { return 0.5 * std::sin(pi * x); })};
}

class Tolerance : public ::testing::TestWithParam<std::string> {
 protected:
  template <class Scalar>
  void check(const Case<Scalar>& start) {
    const auto truth = run(start, "gauss:8", {.end = 2, .steps = 40}).u;
    const bool low_order = GetParam() == "besse" || GetParam() == "lobatto:2";
    for (const double tolerance : {1e-3, 1e-6, low_order ? 1e-5 : 1e-9}) {
      const auto [u, summary] = run(start, GetParam(), {.end = 2, .tolerance = tolerance});
      EXPECT_EQ(summary.time, 2);
      EXPECT_LT(relative_error(u, truth), 3 * tolerance) << tolerance;
      EXPECT_LE(summary.rejected_steps, 2 + summary.steps / 4) << tolerance;
    }
  }
};

TEST_P(Tolerance, IsMetForHeat) { check(allen_cahn(127)); }
TEST_P(Tolerance, IsMetForSchroedinger) { check(soliton(127)); }
TEST_P(Tolerance, IsMetWithDamping) { check(soliton(127, 0.01)); }

INSTANTIATE_TEST_SUITE_P(Methods, Tolerance,
                         ::testing::Values("gauss:2", "gauss:7", "radau:3", "lobatto:2",
                                           "lobatto:4", "chebyshev:4", "besse", "linear gauss:4",
                                           "linear lobatto:3", "linear radau:6", "linear gauss:8"),
                         [](const auto& info) { return std::to_string(info.index); });

TEST(Control, CostsLessThanTwiceTheFixedStepsThatReachItsError) {
  const auto start = soliton(255);
  const auto truth = run(start, "gauss:8", {.end = 4, .steps = 80}).u;
  for (const std::string method : {"gauss:3", "linear gauss:4"}) {
    const auto controlled = run(start, method, {.end = 4, .tolerance = 1e-7});
    Result<Complex> fixed;
    for (std::int64_t steps = 10;; steps += steps / 10) {
      fixed = run(start, method, {.end = 4, .steps = steps});
      if (relative_error(fixed.u, truth) <= relative_error(controlled.u, truth)) break;
    }
    const Summary& ours = controlled.summary;
    EXPECT_LT(ours.steps + ours.rejected_steps, fixed.summary.steps * 3 / 2) << method;
    if (method.starts_with("linear")) continue;  // whose direct solves are no shifted ones
    EXPECT_LT(ours.work.shifted_solves, 2 * fixed.summary.work.shifted_solves);
  }
}

TEST(Control, HighLinearlyImplicitOrdersFollowAFocusingWave) {
  const auto problem = soliton(1023).problem;
  const Case<Complex> start{problem, problem.sample([](double x) { return 2 / std::cosh(x); })};
  const auto truth = run(start, "gauss:8", {.end = 1.5, .steps = 60}).u;
  const Schedule schedule{.end = 1.5, .tolerance = 1e-7};
  const auto [u, summary] = run(start, "linear gauss:6", schedule);
  EXPECT_LT(relative_error(u, truth), 1e-7);
  const auto fixed = run(start, "linear gauss:6", {.end = 1.5, .steps = summary.steps / 2});
  EXPECT_GT(relative_error(fixed.u, truth), relative_error(u, truth));
  EXPECT_LT(relative_error(run(start, "linear gauss:8", schedule).u, truth), 1e-7);
}

TEST(Control, KeepsAStepThatBarelyChanges) {
  const auto summary = run(soliton(255), "gauss:2", {.end = 4, .tolerance = 1e-9}).summary;
  EXPECT_GT(summary.steps, 200);
  EXPECT_LT(summary.work.factorisations, summary.steps / 5);
}

TEST(Control, GaussNodesKeepTheMassAtAnyTolerance) {
  const auto start = soliton(255);
  for (const std::string method : {"gauss:3", "linear gauss:3"}) {
    const auto u = run(start, method, {.end = 10, .tolerance = 1e-2}).u;
    EXPECT_NEAR(start.problem.mass(u) / start.problem.mass(start.initial), 1, 1e-13) << method;
  }
}

TEST(Control, RoughDataDoNotRing) {
  const auto problem = heat(Grid::dirichlet({-1, 1}, 1023), {});
  auto u = problem.sample([](double x) { return std::abs(x) < 0.5 ? 1.0 : 0.0; });
  Collocation stepper(problem, radau(3));
  const auto summary =
      integrate(stepper, u, {.end = 0.1, .tolerance = 1e-4}, [](const Summary&, const auto& now) {
        EXPECT_GT(now.minCoeff(), -1e-4);
        EXPECT_LT(now.maxCoeff(), 1 + 1e-4);
      });
  EXPECT_LT(summary.steps, 100);
}

TEST(Control, FollowsADecayToItsOwnSize) {
  const auto problem = heat(one_point(), {.diffusion = 100});
  const auto u =
      run(Case<double>{problem, problem.sample(1)}, "radau:5", {.end = 2, .tolerance = 1e-8}).u;
  EXPECT_NEAR(u[0] / std::exp(-400), 1, 1e-7);
  EXPECT_LT(run(Case<double>{problem, u}, "radau:5", {.end = 1e6, .tolerance = 1e-8}).summary.steps,
            2000);
}

TEST(Control, RisesFromNothing) {
  const auto final_value = [](const Function<double>& source) {
    const auto problem = heat(one_point(), {.diffusion = 0, .source = source});
    const auto [u, summary] =
        run(Case<double>{problem, problem.sample(0)}, "radau:3", {.end = 1, .tolerance = 1e-7});
    EXPECT_LT(summary.steps, 700);  // t¹³ is followed to its own size through 25 decades
    return u[0];
  };
  EXPECT_NEAR(final_value([](double, double t) { return 13 * std::pow(t, 12); }), 1, 1e-6);
  EXPECT_NEAR(final_value([](double, double t) { return t > 0.3 ? 1.0 : 0.0; }), 0.7, 1e-6);
  EXPECT_EQ(final_value(0), 0);
}

TEST(Stiff, AllenCahnReachesItsFrontInFewSteps) {
  const auto start = stiff_front(Grid::dirichlet({-1, 1}, 1023));
  const auto [u, summary] = run(start, "radau:3", {.end = 1, .tolerance = 1e-6});
  const auto front = [](double x) { return std::tanh(100 * x / std::sqrt(2)); };
  EXPECT_LT(summary.steps + summary.rejected_steps, 500);
  EXPECT_LT(relative_error(u, start.problem.sample(
                                  [&](double x) { return front(x) * front(1 - std::abs(x)); })),
            2e-4);  // the error in space
}

TEST(Control, ReportsTheTimeOfABlowUp) {
  // y' = y³ from 1 is infinite at t = 1/2.
  const auto problem = heat(one_point(), {.diffusion = 0}, [](double y) { return y * y; });
  for (const std::string method : {"radau:3", "gauss:4", "linear radau:4"}) {
    try {
      run(Case<double>{problem, problem.sample(1)}, method, {.end = 1, .tolerance = 1e-6});
      ADD_FAILURE() << method << " stepped over the singularity";
    } catch (const IntegrationError& error) {
      EXPECT_EQ(error.failure(), Failure::blow_up);
      EXPECT_NEAR(error.summary().time, 0.5, 1e-6);
      EXPECT_LT(error.summary().steps, 20'000);
    }
  }
}

TEST(Control, GivesUpWhereACoefficientIsNotFinite) {
  const auto problem =
      heat(one_point(), {.source = [](double, double t) { return std::sqrt(0.3 - t); }});
  EXPECT_THAT(
      [&] {
        run(Case<double>{problem, problem.sample(1)}, "radau:3", {.end = 1, .tolerance = 1e-6});
      },
      ::testing::ThrowsMessage<IntegrationError>(::testing::HasSubstr("at t = 0.3,")));
  EXPECT_THAT([] { run(allen_cahn(3), "radau:3", {.end = 1, .tolerance = 0}); },
              Refuses("tolerance", "at least 1e-14"));
}

TEST(Observer, CanStopARunThatThenGoesOn) {
  auto [problem, u] = allen_cahn(63);
  const auto whole = run(allen_cahn(63), "radau:4", {.end = 3, .tolerance = 1e-9}).u;
  Collocation stepper(problem, radau(4));
  const auto first =
      integrate(stepper, u, {.end = 3, .tolerance = 1e-9}, [](const Summary&, const auto& now) {
        return now.maxCoeff() > 0.7 ? Flow::stop : Flow::proceed;
      });
  EXPECT_LT(first.time, 2);
  EXPECT_GT(u.maxCoeff(), 0.7);
  integrate(stepper, u, {.start = first.time, .end = 3, .tolerance = 1e-9});
  EXPECT_LT(relative_error(u, whole), 1e-9);
}

template <class Scalar>
void check_resumption(const Case<Scalar>& start, const std::string& method,
                      const Schedule& schedule) {
  SCOPED_TRACE(method);
  expect_same_resumption([&] { return stepper_for(start.problem, method); }, start.initial,
                         schedule);
}

TEST(Resumption, GivesTheSameBits) {
  for (const std::string method : {"gauss:6", "lobatto:3", "linear gauss:3", "besse"}) {
    check_resumption(soliton(100), method, {.end = 2, .step = 0.07});
    check_resumption(soliton(100), method, {.end = 2, .tolerance = 1e-3});
  }
  check_resumption(stiff_front(Grid::dirichlet({-1, 1}, 200)), "radau:3",
                   {.end = 1, .tolerance = 1e-4});
}

TEST(Resumption, GivesTheSameBitsAcrossStopsAndWithEachPreconditioner) {
  for (const Scheme scheme : {Scheme::fd2, Scheme::spectral}) {
    const auto problem =
        heat(Grid({{{0, 1}, 12}, {{0, 1}, 9}}, scheme), {.source = 1},
             [](double u, double x, double, double t) { return x > 0.6 && t > 0.35 ? -1e7 : -u; });
    const Case<double> start{problem, problem.sample(0)};
    check_resumption(start, "radau:3",
                     {.end = 9, .tolerance = 1e-2, .max_step = 9, .stops = {0.35}});
    check_resumption(start, "linear radau:3", {.end = 1, .steps = 10, .stops = {0.35, 0.7}});
  }
}

}  // namespace
}  // namespace ahat::testing
