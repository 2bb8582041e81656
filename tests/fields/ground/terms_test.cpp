// Ground states with rotation, symbols and nonlocal terms.

#include <cmath>

#include "fields/ground/states.hpp"

namespace ahat::testing {
namespace {

const std::string round_bell = "exp(-(x^2 + y^2)/4)";
const std::string one_vortex = "(x + i*y)*" + round_bell;

Grid square_of(Index points, Boundary boundary = Boundary::periodic) {
  const Axis axis{{-8, 8}, points, boundary};
  return Grid({axis, axis}, Scheme::spectral);
}

Problem<Complex> rotating(const Grid& grid, double rotation,
                          const std::string& potential = "(x^2 + y^2)/2") {
  return schroedinger(grid, {.potential = Formula(potential), .rotation = rotation},
                      Formula("100*rho"));
}

TEST(RotatingGroundState, HasTheKnownEnergyWithOneVortex) {
  const auto problem = rotating(square_of(80), 0.4);
  const Found found = lowest(problem, {one_vortex});
  EXPECT_NEAR(found.energy, 3.96892, 1e-5);
  EXPECT_NEAR(found.chemical_potential, 5.65137, 1e-5);
  expect_stationary(problem, found);
}

TEST(RotatingGroundState, HasTheKnownEnergyWithSevenVortices) {
  const auto problem = rotating(square_of(48), 0.8);
  const Found found = lowest(problem, {"(x + i*y)*((x + i*y)^6 - 100)*exp(-(x^2 + y^2)/2)"});
  EXPECT_NEAR(found.energy, 3.1904, 1e-4);
  expect_stationary(problem, found);
}

TEST(RotatingGroundState, IsVerifiedIfTheRotationIsSlow) {
  const Found found = lowest(rotating(square_of(48), 0.05), {"exp(-(x - 1)^2 - y^2/2 + i*y)"});
  EXPECT_NEAR(found.energy, 3.94594, 1e-5);
  EXPECT_TRUE(found.verified);
}

/// The energy is half the sum of the classical frequencies, whose squares have the sum
/// a + b + 2Ω² and the product (a − Ω²)(b − Ω²) in the trap (a x² + b y²)/2.
TEST(RotatingGroundState, OfAnEllipticOscillatorIsExact) {
  const auto problem =
      schroedinger(square_of(40), {.potential = Formula("(x^2 + 2*y^2)/2"), .rotation = 0.6});
  const Found found = lowest(problem, {round_bell});
  EXPECT_NEAR(found.energy, std::sqrt(3.72 + 2 * std::sqrt(0.64 * 1.64)) / 2, 1e-10);
  EXPECT_TRUE(found.verified);
}

TEST(RotatingGroundState, TakesNoMoreIterationsOnFinerGrids) {
  const auto iterations = [](Index points) {
    return lowest(rotating(square_of(points), 0.4), {one_vortex}).steps;
  };
  EXPECT_LE(iterations(80), iterations(40) * 5 / 4);
}

TEST(RotatingGroundState, NeedsATrapThatHoldsIt) {
  const auto refused = Refuses("rotation", "cannot hold");
  const auto search = [](const Problem<Complex>& problem) {
    return [=] { lowest(problem, {round_bell}, {.tolerance = 1e-6}); };
  };
  for (const double rotation : {1.0, -1.2}) {
    EXPECT_THAT(search(rotating(square_of(16), rotation)), refused);
    EXPECT_THAT(search(rotating(square_of(15, Boundary::dirichlet), rotation)), refused);
  }
  EXPECT_THAT(search(rotating(square_of(16), 1.2, "x^2/2 + 2*y^2")), refused);
  EXPECT_THAT(search(rotating(square_of(16), 0.1, "0")), refused);
  const auto by_symbol = [](double rotation) {
    return schroedinger(square_of(24), {.kinetic = 0,
                                        .potential = Formula("(x^2 + y^2)/2"),
                                        .symbol = Formula("k2/2"),
                                        .rotation = rotation});
  };
  EXPECT_THAT(search(by_symbol(1.01)), refused);
  EXPECT_NEAR(lowest(by_symbol(0.9), {round_bell}).energy, 1, 1e-4);
  EXPECT_NO_THROW(search(rotating(square_of(24), 1.1, "(x^2 + y^2)^2/20"))());
  EXPECT_NO_THROW(search(rotating(square_of(15, Boundary::dirichlet), 0.01, "0"))());
}

TEST(GroundStateWithASymbol, IsThatOfTheSameKineticTerm) {
  const Formula trap("x^2/2");
  const Formula repulsion("400*rho");
  const Grid line = Grid::periodic({-16, 16}, 192, Scheme::spectral);
  const Found plain = lowest(schroedinger(line, {.potential = trap}, repulsion), {bell});
  const auto with_symbol = [&](const char* symbol) {
    return lowest(
        schroedinger(line, {.kinetic = 0, .potential = trap, .symbol = Formula(symbol)}, repulsion),
        {bell});
  };
  const Found same = with_symbol("k2/2");
  EXPECT_TRUE(same.verified);
  EXPECT_NEAR(same.energy, 21.36007, 1e-5);
  EXPECT_LT(relative_error(same.u, plain.u), 1e-8);

  // It is (k − 2)²/2 − 2, so the state gains the factor exp(2ix).
  const Found moving = with_symbol("k2/2 - 2*kx");
  EXPECT_TRUE(moving.verified);
  EXPECT_NEAR(moving.energy, plain.energy - 2, 1e-9);
  EXPECT_NEAR(moving.chemical_potential, plain.chemical_potential - 2, 1e-8);
}

/// Exchanging x and k turns it into a double well, whose lowest state has nodes in x.
TEST(GroundStateWithASymbol, MayHaveNodes) {
  const Found found = lowest(schroedinger(line_of(96), {.kinetic = 0,
                                                        .potential = Formula("x^2/2"),
                                                        .symbol = Formula("k2^2/4 - 2*k2")}),
                             {bell});
  const Found dual =
      lowest(schroedinger(line_of(192), {.potential = Formula("x^4/4 - 2*x^2")}), {bell});
  EXPECT_TRUE(found.verified);
  EXPECT_NEAR(found.energy, dual.energy, 1e-9);
  EXPECT_LT(found.u.real().minCoeff() * found.u.real().maxCoeff(), -0.1);
}

TEST(GroundStateWithASymbol, NeedsOneThatIsBoundedBelow) {
  EXPECT_THAT([] { lowest(schroedinger(line_of(64), {.symbol = Formula("kx^3")}), {bell}); },
              Refuses("symbol", "no minimum"));
}

/// The kernel 1.5 (x − x′)² raises the trap's frequency to 2.
TEST(NonlocalGroundState, OfAHarmonicKernelIsAGaussian) {
  const auto problem =
      schroedinger(line_of(128), {.potential = Formula("x^2/2")},
                   Formula("1.5*(x^2*integral(rho) - 2*x*integral(x*rho) + integral(x^2*rho))"));
  const Found found = lowest(problem, {"exp(-(x - 1)^2/3)"});
  EXPECT_NEAR(found.energy, 1, 1e-11);
  EXPECT_NEAR(found.chemical_potential, 1.375, 1e-9);
  EXPECT_LT(relative_error(found.u, problem.sample(Formula("(2/pi)^0.25*exp(-x^2)"))), 1e-8);
  EXPECT_FALSE(found.verified);
}

TEST(NonlocalGroundState, LacksASymmetryThatTheKernelLacks) {
  const auto problem = schroedinger(square_of(32), {.potential = Formula("(x^2 + y^2)/2")},
                                    Formula("20*rho + 15*filter((kx^2 - ky^2)/(1 + k2), rho)"));
  const Found found = lowest(problem, {round_bell});
  EXPECT_GT(problem.observe(Formula("integral((x^2 - y^2)*rho)"), found.u), 0.1);
  expect_stationary(problem, found);
}

/// A uniform state is stationary, but the wave with k = 2 has a negative energy.
TEST(NonlocalGroundState, LeavesASaddleThatOnlyTheKernelMakes) {
  const auto problem = schroedinger(Grid::periodic({0, 3.14}, 32, Scheme::spectral), {},
                                    Formula("10*filter(1 - 2*exp(-(k2 - 4)^2), rho)"));
  const Found found = lowest(problem, {"1 + 1e-10*cos(2*pi*x/3.14)"}, {.tolerance = 1e-8});
  EXPECT_LT(found.energy, 5 / 3.14 - 0.1);
}

TEST(NonlocalGroundState, NeedsAnEvenKernel) {
  const auto problem = schroedinger(line_of(64), {.potential = Formula("x^2/2")},
                                    Formula("filter(1/(1 + i*kx), rho)"));
  EXPECT_THAT([&] { lowest(problem, {bell}); }, Refuses("nonlinearity", "even symbol"));
}

}  // namespace
}  // namespace ahat::testing
