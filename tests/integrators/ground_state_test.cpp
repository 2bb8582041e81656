#include <algorithm>
#include <functional>
#include <vector>

#include <Eigen/Dense>

#include "ahat/laplacian.hpp"
#include "ahat/mesh.hpp"

#include "integrators/problems.hpp"
#include "support/grids.hpp"
#include "support/thread_ranks.hpp"

namespace ahat::testing::ground {
namespace {

const Axis ring{{-16, 16}, 256, Boundary::periodic};

double harmonic(double x) { return x * x / 2; }
double harmonic_2d(double x, double y) { return harmonic(x) + harmonic(y); }
double bell(double x) { return std::exp(-x * x); }
double bell_2d(double x, double y) { return bell(x) * bell(y); }
Complex vortex(double x, double y) { return Complex(x, y) * bell_2d(x, y); }
double tilted_wells(double x) { return std::pow(x * x - 16, 2) / 2 + 0.2 * x; }
double round_wall(double x, double y) { return x * x + y * y > 2.02 ? 1e10 : 0; }

Function<double> cubic(double strength) {
  return [=](double rho) { return strength * rho; };
}

struct Found : GroundState {
  Vector<Complex> u;
};

/// For a search that leaves no doubt.
Found lowest(const Problem<Complex>& problem, const Function<Complex>& guess,
             const GroundStateOptions& options = {}) {
  Vector<Complex> u = problem.sample(guess);
  const GroundState state = ground_state(problem, u, options);
  EXPECT_THAT(state.warnings, ::testing::IsEmpty());
  return {state, u};
}

void expect_verified(const Found& found, double energy, double error) {
  EXPECT_NEAR(found.energy, energy, error);
  EXPECT_TRUE(found.verified);
}

Eigen::MatrixXd tridiagonal(Index n, double diagonal, double beside) {
  Eigen::MatrixXd matrix = diagonal * Eigen::MatrixXd::Identity(n, n);
  matrix.diagonal(1).setConstant(beside);
  matrix.diagonal(-1).setConstant(beside);
  return matrix;
}

/// Linear elements on the points of a Dirichlet line.
struct Elements {
  explicit Elements(const Grid& line)
      : x(line.coordinates()),
        K(tridiagonal(line.size(), 2, -1) / line.spacing()),
        M(tridiagonal(line.size(), 4, 1) * line.spacing() / 6),
        lumped(tridiagonal(line.size(), line.spacing(), 0)) {}

  Eigen::MatrixXd x, K, M, lumped;
};

/// Of −Δ/2 + V, with second differences on a Dirichlet line.
auto dense_spectrum(const Grid& line, const std::function<double(double)>& potential) {
  Eigen::MatrixXd H = Elements(line).K / (2 * line.spacing());
  H.diagonal() += line.coordinates().unaryExpr(potential);
  return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(H);
}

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

TEST(GroundState, OfTrappedCondensatesHasTheKnownEnergy) {
  const Found line = lowest(
      schroedinger(Grid({ring}, Scheme::spectral), {.potential = harmonic}, cubic(400)), bell);
  expect_verified(line, 21.36007, 1e-5);
  EXPECT_NEAR(line.chemical_potential, 35.57746, 1e-5);

  const Axis axis{{-8, 8}, 48, Boundary::periodic};
  const Grid plane({axis, axis}, Scheme::spectral);
  expect_verified(lowest(schroedinger(plane, {.potential = harmonic_2d}, cubic(100)), bell_2d),
                  3.94594, 1e-5);
}

TEST(GroundState, TendsToThomasAndFermis) {
  const double strength = 1e5;
  const double mu = std::pow(1.5 * strength, 2.0 / 3) / 2;
  for (const double kinetic : {0.5, 0.0}) {
    const Found found =
        lowest(schroedinger(Grid::dirichlet({-80, 80}, 1023, Scheme::spectral),
                            {.kinetic = kinetic, .potential = harmonic}, cubic(strength)),
               bell);
    expect_verified(found, 0.6 * mu, 0.01);
    EXPECT_LT(found.steps, 300);
  }
}

TEST(GroundState, OfALogarithmicEquationIsAGaussian) {
  // ρ = exp(−2x²) √(2/π) solves −u″/2 − u log ρ = μ u.
  const auto problem = schroedinger(Grid::periodic({-8, 8}, 64, Scheme::spectral), {},
                                    [](double rho) { return -std::log(rho + 1e-40); });
  const Found found = lowest(problem, [](double x) { return 1 / std::cosh(x); });
  EXPECT_NEAR(found.chemical_potential, 1 + std::log(pi / 2) / 2, 1e-9);
  EXPECT_FALSE(found.verified);
}

// Symmetries

TEST(GroundState, OfAnOddGuessIsOdd) {
  // The wide guess is far from 0 at the first point of the periodic grid.
  for (const Boundary boundary : boundaries) {
    const auto problem =
        schroedinger(Grid({{{-8, 8}, 64, boundary}}, Scheme::spectral), {.potential = harmonic});
    const Found found = lowest(problem, [](double x) { return x * bell(x / 4); });
    expect_verified(found, 1.5, 1e-12);
    EXPECT_TRUE(found.u.imag().isZero(0));
  }
}

TEST(GroundState, KeepsEachSymmetryOfASquare) {
  const Axis axis{{-8, 8}, 40, Boundary::periodic};
  const auto problem =
      schroedinger(Grid({axis, axis}, Scheme::spectral), {.potential = harmonic_2d});
  const auto expect_energy = [&](Complex (*factor)(double, double), double energy) {
    expect_verified(
        lowest(problem, [=](double x, double y) { return factor(x, y) * bell_2d(x, y); }), energy,
        1e-9);
  };
  expect_energy([](double x, double y) { return Complex(y * (1 + x)); }, 2);
  expect_energy([](double x, double y) { return Complex(x + 2 * y); }, 2);              // inversion
  expect_energy([](double x, double y) { return Complex((x - y) * (1 + x + y)); }, 2);  // exchange
  expect_energy([](double x, double y) { return Complex(x * y); }, 3);
  expect_energy([](double x, double y) { return std::pow(Complex(x, y), 2); }, 3);
  expect_energy([](double x, double y) { return Complex(x * y * (x * x - y * y)); }, 5);
  expect_energy([](double x, double y) { return Complex(x + 0.1, y); }, 1);  // no phase is forced
}

TEST(GroundState, KeepsTheSymmetriesOfACube) {
  const Axis axis{{-6, 6}, 20, Boundary::neumann};
  const auto problem = schroedinger(
      Grid({axis, axis, axis}, Scheme::spectral),
      {.potential = [](double x, double y, double z) { return harmonic_2d(x, y) + harmonic(z); }});
  const auto antisymmetric = [](double x, double y, double z) {
    return (x - y) * (y - z) * (z - x) * (1 + x + y + z) * bell_2d(x, y) * bell(z);
  };
  expect_verified(lowest(problem, antisymmetric), 4.5, 1e-6);  // three fermions: 1/2 + 3/2 + 5/2
}

TEST(GroundState, KeepsAVortex) {
  const Axis axis{{-8, 8}, 64, Boundary::periodic};
  const auto problem =
      schroedinger(Grid({axis, axis}, Scheme::spectral), {.potential = harmonic_2d}, cubic(100));
  const Found found = lowest(problem, vortex);
  // By collocation on the radial equation. The grid's error is a few parts in a million.
  expect_verified(found, 4.3689217, 2e-6);
  EXPECT_NEAR(found.chemical_potential, 6.0513684, 1e-5);
}

TEST(GroundState, KeepsTheCurrentOnARing) {
  for (const Index points : {60, 101}) {
    const auto problem =
        schroedinger(Grid::periodic({0, 2 * pi}, points, Scheme::spectral), {}, cubic(1));
    const Found found = lowest(problem, [](double x) { return std::exp(2.0 * i * x); });
    expect_verified(found, 2 + 1 / (4 * pi), 1e-12);
  }
}

TEST(GroundState, OfAStripeStaysUniformAlongIt) {
  // With this length and mass a lump would be lower.
  const Grid grid({{{-24, 24}, 192, Boundary::periodic}, {{0, 5}, 11, Boundary::periodic}},
                  Scheme::spectral);
  const Found found = lowest(schroedinger(grid, {}, cubic(-1)),
                             [](double x, double /*y*/) { return bell(x); }, {.mass = 10});
  EXPECT_NEAR(found.energy, -5.0 / 3, 1e-9);
}

TEST(GroundState, DropsASymmetryThatTheProblemLacks) {
  const Grid line = Grid::dirichlet({-12, 12}, 199);
  const auto far_well = [](double x) { return std::min(harmonic(x), 4 * harmonic(x - 10) - 0.6); };
  const auto walled_tilt = [](double x) { return std::abs(x) > 2 ? 1e8 : 1e-4 * x; };
  const auto odd = [](double x) { return x * bell(x); };
  expect_verified(lowest(schroedinger(line, {.potential = far_well}), odd),
                  dense_spectrum(line, far_well).eigenvalues()[0], 1e-10);
  expect_verified(lowest(schroedinger(line, {.potential = walled_tilt}), odd),
                  dense_spectrum(line, walled_tilt).eigenvalues()[0], 1e-6);
}

// Wells and walls

TEST(GroundState, LeavesAnUpperWell) {
  const Grid line = Grid::dirichlet({-8, 8}, 399);
  const auto from = [&](double centre, double strength) {
    return lowest(schroedinger(line, {.potential = tilted_wells}, cubic(strength)),
                  [=](double x) { return bell(2 * (x - centre)); });
  };
  expect_verified(from(4, 0), 3.1854859, 1e-7);   // by a tridiagonal eigensolver
  expect_verified(from(4, 10), 6.4857722, 1e-7);  // by L-BFGS

  const Found attractive = from(4, -3);
  EXPECT_LT(attractive.u.tail(200).norm(), 1e-8);
  EXPECT_FALSE(attractive.verified);
}

TEST(GroundState, WithAttractionFindsTheMiddleOfATrap) {
  const auto problem =
      schroedinger(Grid::dirichlet({-8, 8}, 1023), {.potential = harmonic}, cubic(-10));
  const Found found = lowest(problem, [](double x) { return bell(x - 1); });
  EXPECT_NEAR(found.energy, -4.15331100, 1e-8);  // by L-BFGS
  EXPECT_NEAR(found.chemical_potential, -12.53099, 1e-5);
}

TEST(GroundState, OfASolitonBetweenDistantWallsIsInTheMiddle) {
  const auto problem =
      schroedinger(Grid::dirichlet({-14, 14}, 191, Scheme::spectral), {}, cubic(-1));
  const Found found = lowest(problem, [](double x) { return bell(x - 4); }, {.mass = 2});
  EXPECT_LT(relative_error(found.u, problem.sample([](double x) { return 1 / std::cosh(x); })),
            1e-4);
}

TEST(GroundState, LeavesASaddle) {
  // The guess is the soliton on top of a ridge, which is not in the middle of the grid.
  const auto ridge = [](double x) { return 0.01 * std::cos(pi * x / 16); };
  const Grid grid = Grid::periodic({-16.1, 15.9}, 128, Scheme::spectral);
  const Found found = lowest(schroedinger(grid, {.potential = ridge}, cubic(-1)),
                             [](double x) { return 1 / std::cosh(x); }, {.mass = 2});
  EXPECT_NEAR(found.energy, -1.0 / 3 - 0.02, 4e-4);  // the valley's curvature adds 3e-4
}

TEST(GroundState, SharesNearlyEqualWellsRightly) {
  const Grid line = Grid::dirichlet({-6, 6}, 127);
  for (const double tilt : {1e-4, 1e-7}) {
    const auto wells = [=](double x) { return std::pow(x * x - 6, 2) / 2 + tilt * x; };
    const auto spectrum = dense_spectrum(line, wells);
    const Found found = lowest(schroedinger(line, {.potential = wells}),
                               [](double x) { return bell(x - 2.5); }, {.tolerance = 1e-13});
    expect_verified(found, spectrum.eigenvalues()[0], 1e-12);
    EXPECT_LT(
        relative_error(found.u.cwiseAbs().normalized(), spectrum.eigenvectors().col(0).cwiseAbs()),
        1e-5);
  }

  const auto far_apart = [](double x) { return std::pow(x * x - 16, 2); };
  const Found equal =
      lowest(schroedinger(line, {.potential = far_apart}), [](double x) { return bell(x - 4); });
  EXPECT_LT(relative_error(equal.u.reverse(), equal.u), 1e-9);
}

TEST(GroundState, OfADeepLatticeIsInItsLowestSite) {
  const Grid line = Grid::dirichlet({-8, 8}, 199);
  const auto lattice = [](double x) { return 50 * std::pow(std::sin(2 * x), 2) + 0.01 * x; };
  expect_verified(lowest(schroedinger(line, {.potential = lattice}), bell),
                  dense_spectrum(line, lattice).eigenvalues()[0], 1e-10);
}

TEST(GroundState, IsRightAtEachPointInsideAWall) {
  // The state is a cosine on the 101 points inside, and falls by 1/(2 V h²) into the wall.
  const double wall = 1e10;
  const Grid line = Grid::dirichlet({-2, 2}, 199);
  const double h = line.spacing();
  const Found found = lowest(
      schroedinger(line, {.potential = [=](double x) { return std::abs(x) > 1.01 ? wall : 0; }}),
      bell);
  expect_verified(found, (1 - std::cos(pi / 102)) / (h * h), 1e-7);
  EXPECT_NEAR(std::abs(found.u[48] / found.u[49]) * 2 * wall * h * h, 1, 1e-6);
  EXPECT_LT(found.u.head(47).norm(), 1e-10 / wall * found.u.norm());
}

TEST(GroundState, TakesNoMoreIterationsOnFinerGrids) {
  const auto steps = [](const Problem<Complex>& problem, const Function<Complex>& guess) {
    const Found found = lowest(problem, guess);
    EXPECT_TRUE(found.verified);
    return found.steps;
  };
  for (const Scheme scheme : schemes) {
    for (const Index points : {255, 4095}) {
      const Grid line = Grid::dirichlet({-16, 16}, points, scheme);
      for (const double height : {50.0, 1e10}) {
        const auto well = [=](double x) { return std::abs(x) > 2.01 ? height : 0; };
        EXPECT_LT(steps(schroedinger(line, {.potential = well}), bell), 50);
      }
      EXPECT_LT(steps(schroedinger(line, {.potential = harmonic}, cubic(400)), bell), 50);
    }
  }
  for (const Index points : {31, 127}) {
    const Axis axis{{-2, 2}, points};
    EXPECT_LT(steps(schroedinger(Grid({axis, axis}), {.potential = round_wall}), bell_2d), 130);
  }
}

TEST(GroundState, OfHydrogenIsFoundOnAGridTooFineForItsResidual) {
  for (const Index points : {399, 39'999}) {
    const Grid line = Grid::dirichlet({0, 40}, points);
    const Found found = lowest(schroedinger(line, {.potential = [](double x) { return -1 / x; }}),
                               [](double x) { return x * bell(x); });
    const double h = line.spacing();
    expect_verified(found, -1 / (1 + std::sqrt(1 + h * h)), 1e-12);  // exact for differences
    EXPECT_LT(found.steps, 40);
  }
}

// Other spaces

TEST(GroundState, OnAMeshHasTheSymmetriesOfItsMatrices) {
  const Grid line = Grid::dirichlet({-8, 8}, 99);
  Elements elements(line);
  const auto from_odd = [&] {
    const Mesh mesh(elements.K.sparseView(), elements.lumped.sparseView(), elements.x);
    return lowest(schroedinger(mesh, {.potential = harmonic}),
                  [](double x) { return x * bell(x); });
  };
  const auto energies = dense_spectrum(line, harmonic).eigenvalues().eval();
  expect_verified(from_odd(), energies[1], 1e-12);
  elements.K(0, 0) *= 2;  // far from the state, and not seen in the coordinates
  expect_verified(from_odd(), energies[0], 1e-12);
}

TEST(GroundState, WithAConsistentMassSolvesTheDiscreteEquation) {
  const Elements elements(Grid::dirichlet({-8, 8}, 99));
  const Mesh mesh(elements.K.sparseView(), elements.M.sparseView(), elements.x);
  for (const double wall : {0.0, 1e10}) {
    const auto potential = [=](double x) { return tilted_wells(x) + (x < -4.3 ? wall : 0); };
    const Eigen::VectorXd V = elements.x.unaryExpr(potential);
    const Eigen::MatrixXd inverse = (elements.K / 2 + elements.M * V.asDiagonal()).inverse();
    Eigen::MatrixXd power = inverse * elements.M;
    for (int k = 0; k < 12; ++k) power = (power * power).normalized();
    const double mu = 1 / (inverse * elements.M * power).norm();

    const Found found =
        lowest(schroedinger(mesh, {.potential = potential}), [](double x) { return bell(x - 4); });
    EXPECT_NEAR(found.chemical_potential, mu, 1e-8);
    EXPECT_FALSE(found.verified);
  }
}

TEST(GroundState, OfARingAroundAFluxWinds) {
  const Index n = 40;
  const double flux = 2.3;
  Eigen::MatrixXcd K = 2 * Eigen::MatrixXcd::Identity(n, n);
  for (Index j = 0; j < n; ++j) {
    K(j, (j + 1) % n) = -std::polar(1.0, -2 * pi * flux / n);
    K((j + 1) % n, j) = std::conj(K(j, (j + 1) % n));
  }
  const Found found = lowest(schroedinger(Mesh(K.sparseView()), {}, cubic(1)), 1);
  expect_verified(found, 1 - std::cos(2 * pi * (flux - 2) / n) + 0.5 / n, 1e-12);
}

TEST(GroundState, IsFoundWithAUsersLaplacian) {
  struct Differences : Laplacian {
    Index size() const override { return line.size(); }
    void apply(const ConstVectorRef<Complex>& u, VectorRef<Complex> out) const override {
      out = matrix * u;
    }
    Solver shifted_solver(Complex tau) const override {
      const Eigen::MatrixXcd inverse =
          (Eigen::MatrixXcd::Identity(size(), size()) - tau * matrix).inverse();
      return [=](const ConstVectorRef<Complex>& r, VectorRef<Complex> x) { x = inverse * r; };
    }
    Eigen::MatrixXd coordinates() const override { return line.coordinates(); }

    Grid line = Grid::dirichlet({-8, 8}, 99);
    Eigen::MatrixXd matrix = -Elements(line).K / line.spacing();
  };
  const auto own = std::make_shared<Differences>();
  expect_verified(lowest(schroedinger(make_domain(own), {.potential = tilted_wells}),
                         [](double x) { return bell(x - 4); }),
                  dense_spectrum(own->line, tilted_wells).eigenvalues()[0], 1e-11);
}

TEST(GroundState, IsTheSameOnSeveralRanks) {
  const Axis periodic{{-6, 6}, 22, Boundary::periodic};
  const Axis walled{{-2, 2}, 23};
  const auto search = [&](int which, const detail::Ranks& ranks) {
    const Grid square({periodic, periodic}, Scheme::spectral, ranks);
    if (which == 0)
      return lowest(schroedinger(square, {.potential = harmonic_2d}, cubic(10)), vortex);
    if (which == 1) {
      const auto trough = [](double /*x*/, double y) { return harmonic(y); };
      return lowest(schroedinger(square, {.potential = trough}, cubic(10)),
                    [](double x, double y) { return std::polar(bell(y), pi * x / 6); });
    }
    const Grid box({walled, walled}, Scheme::fd2, ranks);
    return lowest(schroedinger(box, {.potential = round_wall}),
                  [](double x, double y) { return (x - y) * bell_2d(x - 1, y - 1); });
  };
  for (int which = 0; which < 3; ++which) {
    const Found alone = search(which, detail::Ranks::alone());
    ThreadRanks::run(3, [&](const detail::Ranks& ranks) {
      const Found part = search(which, ranks);
      expect_verified(part, alone.energy, 1e-12);
      const Index rows = which < 2 ? periodic.points : walled.points;
      const auto first = static_cast<Index>(ranks.local_range(rows).first) * rows;
      EXPECT_LT((part.u - alone.u.segment(first, part.u.size())).norm(), 1e-8);
    });
  }
}

// What it reports

TEST(GroundState, ReportsProgressThatRisesToOne) {
  std::vector<double> fractions;
  const Found found =
      lowest(schroedinger(Grid::dirichlet({-8, 8}, 99), {.potential = tilted_wells}),
             [](double x) { return bell(x - 4); },
             {.progress = [&](double f) { fractions.push_back(f); }});
  ASSERT_EQ(std::ssize(fractions), found.steps + 1);
  EXPECT_TRUE(std::ranges::is_sorted(fractions));
  EXPECT_GE(fractions.front(), 0);
  EXPECT_GT(fractions[fractions.size() / 2], 0.2);
  EXPECT_EQ(fractions.back(), 1);
}

TEST(GroundState, WarnsOfACollapse) {
  // In two dimensions the energy has a minimum only for an attraction below 5.85.
  const Axis axis{{-5, 5}, 47};
  const Grid grid({axis, axis}, Scheme::spectral);
  EXPECT_GT(lowest(schroedinger(grid, {.potential = harmonic_2d}, cubic(-5)), bell_2d).energy, 0);

  const auto problem = schroedinger(grid, {.potential = harmonic_2d}, cubic(-7));
  auto u = problem.sample(bell_2d);
  EXPECT_THAT(ground_state(problem, u).warnings,
              ::testing::ElementsAre(::testing::HasSubstr("collapsed")));
}

TEST(GroundState, WarnsOfAFallToTheCentre) {
  const auto problem = schroedinger(Grid::dirichlet({0, 8}, 400),
                                    {.potential = [](double x) { return -1 / (x * x); }});
  auto u = problem.sample(bell);
  EXPECT_THAT(ground_state(problem, u).warnings,
              ::testing::ElementsAre(::testing::HasSubstr("no minimum")));
}

TEST(GroundState, LeavesTheGuessAloneIfItFails) {
  const auto problem =
      schroedinger(Grid({ring}), {}, [](double rho) { return std::sqrt(1 - rho); });
  auto u = problem.sample(bell);
  EXPECT_THROW(ground_state(problem, u, {.mass = 100}), IntegrationError);
  EXPECT_EQ(u, problem.sample(bell));
}

TEST(GroundState, RefusesWhatHasNone) {
  const auto find = [](double kinetic, double guess, const GroundStateOptions& options) {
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
}  // namespace ahat::testing::ground
