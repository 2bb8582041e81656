#include "integrators/problems.hpp"

namespace ahat::testing {
namespace {

const Axis ring{{-16, 16}, 256, Boundary::periodic};

double harmonic(double x) { return x * x / 2; }

TEST(GroundState, OfTheOscillatorHasEnergyOneHalf) {
  const auto problem = schroedinger(Grid({ring}, Scheme::spectral), {.potential = harmonic});
  auto u = problem.sample([](double x) { return 3 / std::cosh(x - 2); });
  const GroundState found = ground_state(problem, u);
  EXPECT_NEAR(found.energy, 0.5, 1e-13);
  EXPECT_NEAR(found.chemical_potential, 0.5, 1e-13);
  EXPECT_LT(relative_error(u, problem.sample([](double x) {
              return std::exp(-harmonic(x)) / std::pow(pi, 0.25);
            })),
            1e-10);
}

TEST(GroundState, IsFoundFromAGuessThatIsNearlyAnExcitedState) {
  const auto problem = schroedinger(Grid::dirichlet({-10, 10}, 999), {.potential = harmonic});
  auto u = problem.sample([](double x) { return (x + 1e-5) * std::exp(-harmonic(x)); });
  EXPECT_NEAR(ground_state(problem, u).energy, 0.5, 2e-5);  // the error in space
}

TEST(GroundState, OfTheFocusingEquationIsTheSoliton) {
  const auto problem = schroedinger(Grid({{{-32, 32}, 512, Boundary::periodic}}, Scheme::spectral),
                                    {}, [](double rho) { return -rho; });
  auto u = problem.sample([](double x) { return std::exp(-x * x); });
  const GroundState found = ground_state(problem, u, {.mass = 2});
  EXPECT_NEAR(found.energy, -1.0 / 3, 1e-12);
  EXPECT_NEAR(found.chemical_potential, -0.5, 1e-9);
  EXPECT_LT(relative_error(u, problem.sample([](double x) { return 1 / std::cosh(x); })), 1e-9);
}

TEST(GroundState, OfACondensateOnlyTurnsItsPhase) {
  const Axis axis{{-8, 8}, 48, Boundary::periodic};
  const auto problem =
      schroedinger(Grid({axis, axis}, Scheme::spectral),
                   {.potential = [](double x, double y) { return harmonic(x) + harmonic(y); }},
                   [](double rho) { return 200 * rho; });
  auto u = problem.sample([](double x, double y) { return std::exp(-x * x - y * y); });
  const GroundState found = ground_state(problem, u);
  EXPECT_LT(found.steps, 100);
  EXPECT_NEAR(problem.mass(u), 1, 1e-14);
  EXPECT_NEAR(found.chemical_potential, std::sqrt(200 / pi), 0.2);  // Thomas and Fermi's limit
  EXPECT_LT(relative_error(solve(LinearlyImplicit(problem, gauss(4)), u, 0.2, 40),
                           std::exp(-0.2 * i * found.chemical_potential) * u),
            1e-9);
}

TEST(GroundState, OfAFreeRingIsUniform) {
  const auto problem = schroedinger(Grid({ring}), {});
  auto u = problem.sample([](double x) { return 1 / std::cosh(x); });
  EXPECT_NEAR(ground_state(problem, u, {.mass = 32}).energy, 0, 1e-14);
  EXPECT_LT(relative_error(u, problem.sample(1)), 1e-9);
}

TEST(GroundState, RefusesWhatHasNone) {
  const auto find = [](double kinetic, double guess, GroundStateOptions options) {
    return [=] {
      const auto problem = schroedinger(one_point(), {.kinetic = kinetic});
      auto u = problem.sample(guess);
      ground_state(problem, u, options);
    };
  };
  EXPECT_THAT(find(-1, 1, {}), Refuses("kinetic", "minimum"));
  EXPECT_THAT(find(1, 0, {}), Refuses("initial", "must not be zero"));
  EXPECT_THAT(find(1, 1, {.mass = 0}), Refuses("mass", "positive"));
}

}  // namespace
}  // namespace ahat::testing
