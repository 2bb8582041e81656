// Known values, measured orders and invariants.

#include <string>

#include "integrators/problems.hpp"

namespace ahat::testing {
namespace {

template <class Scalar>
Scalar one_step(const Problem<Scalar>& problem, const std::string& method, double from) {
  return solve(Collocation(problem, nodes(method)), problem.sample(from), 1, 1)[0];
}

TEST(KnownStep, StiffDecayGivesTheStabilityFunction) {
  // y' = −100y, once through the linear part and once through the pointwise one.
  for (const auto& problem :
       {heat(one_point(), {.diffusion = 50}), heat(one_point(), {.diffusion = 0}, -100)}) {
    EXPECT_NEAR(one_step(problem, "lobatto:2", 1), -49.0 / 51, 1e-15);
    EXPECT_NEAR(one_step(problem, "gauss:2", 1), 2353.0 / 2653, 1e-15);
    EXPECT_NEAR(one_step(problem, "radau:2", 1), -97.0 / 5203, 1e-15);
  }
}

TEST(KnownStep, RotationKeepsItsModulusOnlyWithGauss) {
  const auto problem = schroedinger(one_point(), {.kinetic = -0.5});  // y' = iy
  EXPECT_NEAR(std::abs(one_step(problem, "gauss:1", 1) - Complex(0.6, 0.8)), 0, 1e-15);
  EXPECT_NEAR(std::norm(one_step(problem, "gauss:3", 1)), 1, 1e-15);
  EXPECT_NEAR(std::norm(one_step(problem, "radau:2", 1)), 40.0 / 41, 1e-15);
}

TEST(KnownStep, SourcesSeeTheStageTimes) {
  const auto problem = heat(
      one_point(), {.diffusion = 0, .source = [](double, double t) { return 7 * std::pow(t, 6); }});
  EXPECT_NEAR(one_step(problem, "gauss:4", 0), 1, 1e-15);
}

TEST(KnownSolution, CubicRotation) {
  const auto problem = schroedinger(one_point(), {.kinetic = 0}, [](double rho) { return -rho; });
  const auto y = solve(Collocation(problem, gauss(6)), problem.sample(1), 3, 10);
  EXPECT_NEAR(std::abs(y[0] - std::exp(3.0 * i)), 0, 1e-14);
}

TEST(KnownSolution, LogisticReaction) {
  const auto problem =
      heat(one_point(), {.diffusion = 0, .reaction = [](double u) { return 1 - u * u; }});
  EXPECT_NEAR(solve(Collocation(problem, radau(6)), problem.sample(0), 1, 8)[0], std::tanh(1),
              1e-14);
}

TEST(KnownSolution, SolitonIsReachedAtSecondOrderInSpace) {
  const auto error = [](Index points) {
    const auto [problem, initial] = soliton(points);
    return relative_error(
        solve(Collocation(problem, gauss(4)), initial, 1, 20),
        problem.sample([](double x) { return std::exp(i * x) / std::cosh(x - 1); }));
  };
  EXPECT_LT(error(4095), 1e-4);
  EXPECT_NEAR(std::log2(error(2047) / error(4095)), 2, 0.01);
}

TEST(KnownSolution, EveryStageCountReachesRounding) {
  // A sine is an eigenvector of Δ, so a constant rate only adds to its eigenvalue.
  const Grid grid = Grid::dirichlet({0, pi}, 70);
  const double lambda = -std::pow(2 * std::sin(grid.spacing() / 2) / grid.spacing(), 2);
  const auto warm = heat(grid, {}, 0.5);
  const auto wave = schroedinger(grid, {.kinetic = 1, .potential = 0.5});
  const Vector<double> sine = warm.sample([](double x) { return std::sin(x); });
  for (const int s : {7, 8, 11, 16, 21, 26, 32}) {
    EXPECT_LT(relative_error(solve(Collocation(warm, radau(s)), sine, 2, 4),
                             std::exp(2 * (lambda + 0.5)) * sine),
              1e-14)
        << s;
    EXPECT_LT(relative_error(solve(Collocation(wave, gauss(s)), Vector<Complex>(sine), 2, 4),
                             std::exp(2.0 * i * (lambda - 0.5)) * sine),
              1e-14)
        << s;
  }
}

TEST(KnownSolution, ScaleOfTheStateDoesNotMatter) {
  const auto problem =
      heat(Grid::dirichlet({0, 1}, 20), {}, [](double, double x) { return 5 * x; });
  const auto from = [&](double size) -> Vector<double> {
    return solve(Collocation(problem, radau(3)), problem.sample(size), 0.5, 5) / size;
  };
  EXPECT_LT(relative_error(from(1e-250), from(1)), 1e-14);
  EXPECT_LT(relative_error(from(1e250), from(1)), 1e-14);
}

struct Claim {
  std::string nodes;
  bool linearly_implicit;
  int order;
  int steps;  ///< enough to be asymptotic, and few enough to stay clear of rounding
};

class Order : public ::testing::TestWithParam<Claim> {
 protected:
  template <class Scalar>
  void measure(const Case<Scalar>& run) {
    const Claim claim = GetParam();
    const auto truth = solve(Collocation(run.problem, gauss(8)), run.initial, 2, 20);
    const auto error = [&](int steps) {
      using Any = Stepper<Scalar>;
      Any stepper = claim.nodes == "besse" ? Any(LinearlyImplicit(run.problem, besse()))
                    : claim.linearly_implicit
                        ? Any(LinearlyImplicit(run.problem, nodes(claim.nodes)))
                        : Any(Collocation(run.problem, nodes(claim.nodes)));
      return relative_error(solve(std::move(stepper), run.initial, 2, steps), truth);
    };
    EXPECT_NEAR(std::log2(error(claim.steps) / error(2 * claim.steps)), claim.order, 0.2);
  }
};

TEST_P(Order, Heat) { measure(allen_cahn(63)); }
TEST_P(Order, Schroedinger) { measure(soliton(63)); }

INSTANTIATE_TEST_SUITE_P(Methods, Order,
                         ::testing::ValuesIn(std::vector<Claim>{{"gauss:1", false, 2, 40},
                                                                {"gauss:2", false, 4, 20},
                                                                {"gauss:3", false, 6, 16},
                                                                {"gauss:4", false, 8, 10},
                                                                {"radau:1", false, 1, 200},
                                                                {"radau:2", false, 3, 40},
                                                                {"radau:3", false, 5, 20},
                                                                {"radau:4", false, 7, 12},
                                                                {"lobatto:2", false, 2, 40},
                                                                {"lobatto:3", false, 4, 20},
                                                                {"lobatto:4", false, 6, 16},
                                                                {"lobatto:5", false, 8, 10},
                                                                {"besse", true, 2, 40},
                                                                {"radau:1", true, 1, 200},
                                                                {"gauss:2", true, 2, 100},
                                                                {"lobatto:3", true, 3, 100},
                                                                {"gauss:4", true, 4, 100},
                                                                {"radau:5", true, 5, 100},
                                                                {"gauss:6", true, 6, 100}}),
                         [](const auto& info) { return std::to_string(info.index); });

TEST(Invariants, GaussNodesKeepTheMassOverTenThousandSteps) {
  const auto [problem, initial] = soliton(255);
  const auto drift = [&problem = problem, &initial = initial](Stepper<Complex>&& stepper) {
    const auto u = solve(std::move(stepper), initial, 100, 10'000);
    return std::abs(problem.mass(u) / problem.mass(initial) - 1);
  };
  for (const int s : {1, 2, 4}) {
    EXPECT_LT(drift(Collocation(problem, gauss(s))), 1e-11) << s;
    EXPECT_LT(drift(LinearlyImplicit(problem, gauss(s))), 1e-11) << s;
  }
  EXPECT_LT(drift(Collocation(problem, gauss(8))), 1e-11);
  EXPECT_LT(drift(LinearlyImplicit(problem, besse())), 1e-11);
}

TEST(Invariants, SchroedingerKeepsItsEnergyAndHeatLosesIt) {
  const auto wave = soliton(255);
  EXPECT_NEAR(wave.problem.energy(solve(Collocation(wave.problem, gauss(5)), wave.initial, 2, 40)),
              wave.problem.energy(wave.initial), 1e-12);

  auto warm = allen_cahn(255);
  Collocation stepper(warm.problem, radau(3));
  double last = warm.problem.energy(warm.initial);
  integrate(stepper, warm.initial, {.end = 4, .steps = 20}, [&](const Summary&, const auto& u) {
    const double energy = warm.problem.energy(u);
    EXPECT_LT(energy, last);
    last = energy;
  });
}

TEST(Stiff, AReactionFarFasterThanTheStepIsSolved) {
  // One step of implicit Euler for y' = −k y³ from 1 solves y + k y³ = 1.
  const auto problem = heat(one_point(), {.diffusion = 0}, [](double y) { return -1e6 * y * y; });
  const double y = one_step(problem, "radau:1", 1);
  EXPECT_NEAR(y + 1e6 * y * y * y, 1, 1e-12);
}

TEST(Stiff, NewtonKeepsToTheSolutionThatStartsAtTheState) {
  // y − 100 (1 − y²) y = 0.4 has three roots, and Newton's first step points to a negative one.
  const auto problem =
      heat(one_point(), {.diffusion = 0}, [](double y) { return 100 * (1 - y * y); });
  EXPECT_NEAR(one_step(problem, "radau:1", 0.4), 0.997, 1e-3);
}

TEST(Stiff, ASteepTrapKeepsItsMassAndItsPeriod) {
  const auto problem = schroedinger(Grid::dirichlet({-40, 40}, 2001),
                                    {.potential = [](double x) { return x * x / 2; }});
  const auto initial = problem.sample([](double x) { return std::exp(-(x - 1) * (x - 1) / 2); });
  const auto u = solve(LinearlyImplicit(problem, gauss(4)), initial, 2 * pi, 20);
  EXPECT_NEAR(problem.mass(u) / problem.mass(initial), 1, 1e-13);
  EXPECT_LT(relative_error(u, -initial), 2e-3);  // the error in space
}

TEST(Interpolation, IsExactOnPolynomialsOfTheMethodsDegree) {
  const auto problem =
      heat(one_point(), {.diffusion = 0, .source = [](double, double t) { return 1 + 3 * t * t; }});
  for (const Method& method : {gauss(3), radau(3), lobatto(3)}) {
    Collocation stepper(problem, method);
    auto y = problem.sample(2);
    stepper.step(y, 1, 2);
    EXPECT_NEAR(stepper.interpolate(1.5)[0], 1.5 + std::pow(1.5, 3), 1e-13) << method.name();
    EXPECT_NEAR(stepper.interpolate(3)[0], y[0], 1e-13);
    EXPECT_THROW(stepper.interpolate(3.1), InputError);
  }
}

}  // namespace
}  // namespace ahat::testing
