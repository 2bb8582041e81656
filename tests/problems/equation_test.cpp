#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include "ahat/heat.hpp"
#include "ahat/schroedinger.hpp"

#include "support/errors.hpp"

namespace ahat::testing {
namespace {

using std::numbers::pi;

const Grid three_points = Grid::dirichlet({1, 3}, 3);

TEST(Grid, PlacesItsPointsByTheBoundary) {
  EXPECT_EQ(three_points.coordinates(), Eigen::Vector3d(1.5, 2, 2.5));
  EXPECT_EQ(three_points.spacing(), 0.5);
  EXPECT_EQ(Grid::neumann({1, 4}, 3).coordinates(), Eigen::Vector3d(1.5, 2.5, 3.5));
  EXPECT_EQ(Grid::periodic({1, 4}, 3).coordinates(), Eigen::Vector3d(1, 2, 3));
}

TEST(Grid, ListsABoxInCOrder) {
  const Grid box({{{0, 3}, 2}, {{0, 2}, 1, Boundary::neumann}, {{0, 6}, 3, Boundary::periodic}});
  EXPECT_EQ(box.dimension(), 3);
  EXPECT_EQ(box.spacing(2), 2);
  const auto problem = heat(box, {});
  const auto u = problem.sample([](double x, double y, double z) { return 100 * x + 10 * y + z; });
  EXPECT_THAT(std::vector(u.begin(), u.end()),
              ::testing::ElementsAre(110, 112, 114, 210, 212, 214));
  EXPECT_EQ(problem.mass(u), 4 * u.sum());
}

TEST(Grid, RefusesWhatCannotBeAGrid) {
  const auto box = [](const std::vector<Axis>& axes) { return [axes] { return Grid(axes); }; };
  const Axis good{{0, 1}, 3};
  const Axis huge{{0, 1}, Index{1} << 32};
  EXPECT_THAT(box({{{1, 1}, 3}}), Refuses("x", "lower end first"));
  EXPECT_THAT(box({good, {{0, INFINITY}, 3}}), Refuses("y", "finite"));
  EXPECT_THAT(box({good, good, {{NAN, 1}, 3}}), Refuses("z", "finite"));
  EXPECT_THAT(box({good, {{0, 1e-200}, 3}}), Refuses("y", "rescale"));
  EXPECT_THAT(box({{{1e16, 1e16 + 2}, 100}}), Refuses("x", "shift"));
  EXPECT_THAT(box({good, {{0, 1}, 0}}), Refuses("points", "at least 1"));
  EXPECT_THAT(box({{{0, 1}, std::numeric_limits<Index>::max()}}), Refuses("points", "memory"));
  EXPECT_THAT(box({huge, huge, good}), Refuses("points", "memory"));
  EXPECT_THAT(box({}), Refuses("points", "0 axes"));
  EXPECT_THAT(box({good, good, good, good}), Refuses("points", "4 axes"));
  EXPECT_THAT(box({{{0, 1}, 3, static_cast<Boundary>(7)}}), Refuses("boundary", "periodic"));
  EXPECT_THAT([&] { return Grid({good}, static_cast<Scheme>(7)); }, Refuses("scheme", "fd4"));
}

TEST(BoundaryValue, IsRefusedWhereItCannotBeImposed) {
  const auto with = [](const Grid& grid, const Function<double>& g) {
    return [=] { heat(grid, {.boundary_value = g}); };
  };
  const Grid spectral = Grid::dirichlet({0, 1}, 3, Scheme::spectral);
  EXPECT_NO_THROW(with(spectral, 0)());
  EXPECT_THAT(with(spectral, 1), Refuses("boundary_value", "use fd2"));
  EXPECT_THAT(with(Grid::dirichlet({0, 1}, 3, Scheme::fd4), 1), Refuses("boundary_value", "fd4"));
  EXPECT_THAT(with(Grid::neumann({0, 1}, 3), 1), Refuses("boundary_value", "no Dirichlet"));
  EXPECT_THAT(with(three_points, Eigen::Vector3d(1, 2, 3)), Refuses("boundary_value", "vector"));
  EXPECT_THAT(with(three_points, [](double x) { return 1 / (x - 3); }),
              Refuses("boundary_value", "inf at x = 3"));
  EXPECT_THAT(with(three_points, [](double x, double, double) { return x; }),
              Refuses("boundary_value", "3 arguments"));
}

TEST(BoundaryValue, CountsInTheEnergy) {
  const auto ramp = [](double x, double, double t) { return Complex(5, t * x); };
  const Grid strip({{{1, 3}, 20}, {{0, 5}, 7, Boundary::periodic}});
  const auto wave = schroedinger(strip, {.kinetic = 0.5, .boundary_value = ramp});
  EXPECT_NEAR(wave.energy(wave.sample(ramp, 3), 3), 0.5 * 9 * 10, 1e-11);

  const auto line = [](double x) { return 7 - 2 * x; };
  const auto rod = heat(Grid::dirichlet({1, 3}, 100), {.diffusion = 3, .boundary_value = line});
  EXPECT_NEAR(rod.energy(rod.sample(line)), 1.5 * 4 * 2, 1e-11);
}

TEST(Function, IsANumberAVectorOrACallable) {
  const auto problem = heat(three_points, {});
  EXPECT_EQ(problem.sample(2), Eigen::Vector3d(2, 2, 2));
  EXPECT_EQ(problem.sample(Eigen::Vector3d(1, 2, 3)), Eigen::Vector3d(1, 2, 3));
  EXPECT_EQ(problem.sample([](auto x) { return 2 * x; }), Eigen::Vector3d(3, 4, 5));
  EXPECT_EQ(problem.sample([](double x, double t) { return x + t; }, 0.5),
            Eigen::Vector3d(2, 2.5, 3));
}

TEST(Function, CannotDropAnImaginaryPart) {
  const auto complex = [](double x) { return Complex(0, x); };
  EXPECT_TRUE((std::is_convertible_v<decltype(complex), Function<Complex>>));
  EXPECT_FALSE((std::is_convertible_v<decltype(complex), Function<double>>));
  EXPECT_FALSE((std::is_convertible_v<Complex, Function<double>>));
}

TEST(Coefficients, BadOnesAreNamed) {
  const auto wave = [](const SchroedingerCoefficients& c) {
    return [c] { schroedinger(three_points, c); };
  };
  EXPECT_THAT([] { heat(three_points, {.diffusion = -1}); }, Refuses("diffusion", "at least 0"));
  EXPECT_THAT(wave({.kinetic = NAN}), Refuses("kinetic", "finite"));
  EXPECT_THAT(wave({.damping = -0.1}), Refuses("damping", "-0.1"));
  EXPECT_THAT(wave({.potential = [](double x) { return 1 / (x - 2); }}),
              Refuses("potential", "inf at x = 2"));
  EXPECT_THAT(wave({.potential = Eigen::Vector2d(1, 2)}), Refuses("potential", "2 values"));
  EXPECT_THAT(wave({.potential = [](double x, double, double) { return x; }}),
              Refuses("potential", "3 arguments"));
  EXPECT_THAT(wave({.absorption = [](double x) { return 2 - x; }}),
              Refuses("absorption", "-0.5 at x = 2.5"));
  EXPECT_THAT(wave({.absorption = [](double, double t) { return t - 1; }}),
              Refuses("absorption", "at least 0"));
}

TEST(ProblemClass, FollowsFromTheValuesOfTheCoefficients) {
  const auto of = [](const SchroedingerCoefficients& c) {
    return schroedinger(three_points, c).problem_class();
  };
  EXPECT_EQ(heat(three_points, {}).problem_class(), ProblemClass::dissipative);
  EXPECT_EQ(of({}), ProblemClass::dispersive);
  EXPECT_EQ(of({.absorption = [](double) { return 0.0; }}), ProblemClass::dispersive);
  EXPECT_EQ(of({.absorption = 1e-300}), ProblemClass::dissipative);
  EXPECT_EQ(of({.damping = 1e-300}), ProblemClass::dissipative);
}

TEST(Functionals, OfASoliton) {
  // ∫sech² = 2, ∫sech′² = 2/3, ∫sech⁴ = 4/3, ∫x² sech² = π²/6, and ∫sech² ln sech² = 4 ln 2 − 4.
  const Grid grid = Grid::dirichlet({-30, 30}, 60001);
  const auto cubic = schroedinger(grid, {.potential = [](double x, double t) { return t * x * x; }},
                                  [](double rho) { return -rho; });
  const auto u = cubic.sample([](double x) { return 1 / std::cosh(x); });
  EXPECT_NEAR(cubic.mass(u), 2, 1e-12);
  EXPECT_NEAR(cubic.energy(u, 3), 1.0 / 3 - 2.0 / 3 + pi * pi / 2, 1e-7);

  const auto logarithmic =
      schroedinger(grid, {.kinetic = 0}, [](double rho) { return std::log(rho); });
  EXPECT_NEAR(logarithmic.energy(u), 4 * std::log(2) - 6, 1e-4);
}

TEST(Functionals, OfASine) {
  const auto problem =
      heat(Grid::dirichlet({0, pi}, 9999),
           {.diffusion = 3, .source = 5, .reaction = [](double u) { return 4 * u; }},
           [](double u) { return -u * u; });
  const auto u = problem.sample([](double x) { return std::sin(x); });
  EXPECT_NEAR(problem.mass(u), 2, 1e-7);
  EXPECT_NEAR(problem.energy(u), 3 * pi / 4 - 10 - pi + 3 * pi / 32, 1e-6);
}

}  // namespace
}  // namespace ahat::testing
