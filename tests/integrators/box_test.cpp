// Exact solutions on grids of every dimension, boundary and scheme.

#include <array>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "integrators/problems.hpp"
#include "support/grids.hpp"

namespace ahat::testing {
namespace {

/// An eigenfunction Φ of a box's Laplacian, and at the points also of each scheme's.
class Mode {
 public:
  explicit Mode(const Grid& grid) : axes_(grid.axes()) {
    for (int a = 0; a < grid.dimension(); ++a) {
      const double k = wave_number(axes_[a]);
      const double h = grid.spacing(a);
      const double fd2 = (2 * std::cos(k * h) - 2) / (h * h);
      const double fd4 = (32 * std::cos(k * h) - 2 * std::cos(2 * k * h) - 30) / (12 * h * h);
      eigenvalue -= k * k;
      discrete_eigenvalue += std::array{fd2, fd4, -k * k}[static_cast<int>(grid.scheme())];
    }
  }

  /// The function (x…, t) ↦ f(Φ(x…), t).
  template <class Scalar, class F>
  Function<Scalar> compose(F f) const {
    const auto call = [f, axes = axes_](std::size_t count, const double* const* args, double* re,
                                        double* im) {
      for (std::size_t j = 0; j < count; ++j) {
        double phi = 1;
        for (std::size_t a = 0; a < axes.size(); ++a) phi *= wave(axes[a], args[a][j]);
        const Scalar value = f(phi, args[axes.size()][j]);
        re[j] = std::real(value);
        if (im != nullptr) im[j] = std::imag(value);
      }
    };
    return detail::BlockFunction{static_cast<int>(axes_.size()) + 1, call};
  }

  double eigenvalue = 0;
  double discrete_eigenvalue = 0;

 private:
  static double wave_number(const Axis& axis) {
    const double length = axis.interval.upper - axis.interval.lower;
    return (axis.boundary == Boundary::periodic ? 2 : 1) * pi / length;
  }

  static double wave(const Axis& axis, double x) {
    const double phase = std::array{0.0, pi / 2, 1.0}[static_cast<int>(axis.boundary)];
    return std::sin(wave_number(axis) * (x - axis.interval.lower) + phase);
  }

  std::vector<Axis> axes_;
};

template <class Scalar>
struct Solved {
  Problem<Scalar> problem;
  Function<Scalar> exact;

  template <template <class> class Integrator>
  double error(const Method& method, double end, int steps) const {
    return relative_error(
        solve(Integrator<Scalar>(problem, method), problem.sample(exact), end, steps),
        problem.sample(exact, end));
  }
};

// Nonlinear problems with the solution a(t) Φ, if Φ has the eigenvalue λ.

Solved<double> forced_heat(const Grid& grid, double lambda) {
  const Mode mode(grid);
  const auto u = [](double phi, double t) { return (1 + std::sin(2 * t)) * phi; };
  const auto source = [=](double phi, double t) {
    return 2 * std::cos(2 * t) * phi - 0.02 * lambda * u(phi, t) + std::pow(u(phi, t), 3);
  };
  return {heat(grid, {.diffusion = 0.02, .source = mode.compose<double>(source)},
               [](double v) { return -v * v; }),
          mode.compose<double>(u)};
}

/// The potential depends on space and time.
Solved<Complex> forced_wave(const Grid& grid, double lambda) {
  const Mode mode(grid);
  const auto u = [](double phi, double t) { return std::exp(0.5 * t - 2.0 * i * t) * phi; };
  const auto potential = [](double phi, double t) { return phi * std::cos(3 * t); };
  const auto source = [=](double phi, double t) {
    return (2.0 + 0.5 * i + 0.02 * lambda - potential(phi, t) - std::norm(u(phi, t))) * u(phi, t);
  };
  return {schroedinger(grid,
                       {.kinetic = 0.02,
                        .potential = mode.compose<double>(potential),
                        .source = mode.compose<Complex>(source)},
                       [](double rho) { return rho; }),
          mode.compose<Complex>(u)};
}

template <template <class> class Integrator, class Scalar>
double order_in_time(const Solved<Scalar>& solved, const Method& method, int steps) {
  return std::log2(solved.template error<Integrator>(method, 1, steps) /
                   solved.template error<Integrator>(method, 1, 2 * steps));
}

/// The dimension, the first axis's boundary, and the scheme. The other axes take the next ones.
class Grids : public ::testing::TestWithParam<std::tuple<int, Boundary, Scheme>> {
 protected:
  static Grid grid(Index cells) {
    const auto [dimension, first, scheme] = GetParam();
    std::vector<Axis> axes;
    for (int a = 0; a < dimension; ++a) {
      const Boundary boundary = boundaries[(static_cast<int>(first) + a) % boundaries.size()];
      axes.push_back({{-1, 0.25 * a}, cells - (boundary == Boundary::dirichlet ? 1 : 0), boundary});
    }
    return Grid(axes, scheme);
  }

  template <template <class> class Integrator, class Make>
  static void expect_order_in_space(const Make& make) {
    const auto error = [&](Index cells) {
      const Grid g = grid(cells);
      return make(g, Mode(g).eigenvalue).template error<Integrator>(gauss(5), 0.02, 4);
    };
    if (const Scheme scheme = std::get<Scheme>(GetParam()); scheme == Scheme::spectral) {
      EXPECT_LT(error(5), 1e-12);
    } else {
      EXPECT_NEAR(std::log2(error(8) / error(16)), scheme == Scheme::fd2 ? 2 : 4, 0.08);
    }
  }
};

TEST_P(Grids, HaveTheirOrderInSpace) {
  expect_order_in_space<Collocation>(forced_heat);
  expect_order_in_space<LinearlyImplicit>(forced_wave);
}

TEST_P(Grids, KeepTheOrdersInTime) {
  const Grid g = grid(5);
  const auto warm = forced_heat(g, Mode(g).discrete_eigenvalue);
  const auto wave = forced_wave(g, Mode(g).discrete_eigenvalue);
  EXPECT_NEAR(order_in_time<Collocation>(warm, radau(3), 24), 5, 0.15);
  EXPECT_NEAR(order_in_time<Collocation>(wave, lobatto(3), 24), 4, 0.15);
  EXPECT_NEAR(order_in_time<LinearlyImplicit>(warm, radau(2), 96), 2, 0.15);
  EXPECT_NEAR(order_in_time<LinearlyImplicit>(wave, gauss(3), 96), 3, 0.15);
}

TEST_P(Grids, ConserveMassWithGauss) {
  const auto problem = schroedinger(grid(9), {}, [](double rho) { return -rho; });
  const Vector<Complex> u = Vector<Complex>::Random(problem.size());
  const double mass = problem.mass(u);
  EXPECT_NEAR(problem.mass(solve(Collocation(problem, gauss(2)), u, 1, 50)) / mass, 1, 1e-13);
  EXPECT_NEAR(problem.mass(solve(LinearlyImplicit(problem, gauss(2)), u, 1, 50)) / mass, 1, 1e-13);
}

INSTANTIATE_TEST_SUITE_P(All, Grids,
                         ::testing::Combine(::testing::Values(1, 2, 3),
                                            ::testing::ValuesIn(boundaries),
                                            ::testing::ValuesIn(schemes)));

TEST(SpectralGrid, CarriesASolitonToRounding) {
  const auto exact = [](double x, double t) { return std::exp(i * x) / std::cosh(x - t); };
  for (const Boundary boundary : boundaries) {
    const Grid grid({{{-36, 36}, 600, boundary}}, Scheme::spectral);
    const Solved<Complex> soliton{schroedinger(grid, {}, [](double rho) { return -rho; }), exact};
    EXPECT_LT(soliton.error<Collocation>(gauss(6), 1, 20), 1e-13);
  }
}

TEST(Reflection, CostsOrderWhereASourceMeetsAWall) {
  // u = sin(π x) exp(x) has u″ ≠ 0 at the walls, so its odd continuation is not smooth.
  const auto exact = [](double x) { return std::sin(pi * x) * std::exp(x); };
  const auto source = [=](double x) {
    return (pi * pi - 1) * exact(x) - 2 * pi * std::cos(pi * x) * std::exp(x);
  };
  for (const Scheme scheme : schemes) {
    const auto error = [&](Index points) {
      const auto problem = heat(Grid::dirichlet({0, 1}, points, scheme), {.source = source});
      return Solved<double>{problem, exact}.error<Collocation>(radau(3), 1, 10);
    };
    EXPECT_NEAR(std::log2(error(127) / error(255)), 2, 0.02) << name_of(scheme);
  }
}

TEST(BoundaryData, HeatARodSuddenly) {
  const auto rod = heat(Grid::dirichlet({0, 1}, 999), {.boundary_value = 1});
  EXPECT_NEAR(solve(Collocation(rod, radau(3)), rod.sample(0), 0.1, 10)[499], 0.5255, 5e-5);
  EXPECT_NEAR(solve(LinearlyImplicit(rod, radau(3)), rod.sample(0), 0.1, 10)[499], 0.5255, 5e-5);
}

TEST(BoundaryData, OfDegreeThreeAreExactWithAnyThreeStages) {
  const auto cubic = [](double x, double t) { return (1 + x) * t * t * t; };
  const Solved<double> line{heat(Grid::dirichlet({0, 1}, 75),
                                 {.source = [](double x, double t) { return 3 * (1 + x) * t * t; },
                                  .boundary_value = cubic}),
                            cubic};

  // Second differences are exact for this shape, and its Laplacian is 2.
  const auto shape = [](double x, double z) { return Complex(x * x, x * z); };
  const auto u = [=](double x, double, double z, double t) { return shape(x, z) * t * t * t; };
  const auto source = [=](double x, double, double z, double t) {
    return (3.0 * i * shape(x, z) + t) * t * t;
  };
  const Grid grid({{{0, 1}, 9}, {{0, 1}, 4, Boundary::neumann}, {{-1, 2}, 6}});
  const Solved<Complex> box{schroedinger(grid, {.source = source, .boundary_value = u}), u};

  for (const Method& method : {gauss(3), radau(3), lobatto(3), chebyshev(3)}) {
    EXPECT_LT(line.error<Collocation>(method, 1, 3), 1e-13) << method.name();
    EXPECT_LT(line.error<LinearlyImplicit>(method, 1, 3), 1e-13) << method.name();
    EXPECT_LT(box.error<Collocation>(method, 1, 3), 1e-13) << method.name();
    EXPECT_LT(box.error<LinearlyImplicit>(method, 1, 3), 1e-13) << method.name();
  }
}

TEST(BoundaryData, ThatMoveReduceTheOrderInTimeToAboutTheStagesPlusOne) {
  const auto u = [](double x, double t) { return (1 + x) * std::cos(5 * t) / 2; };
  const auto source = [=](double x, double t) {
    return -2.5 * (1 + x) * std::sin(5 * t) + std::pow(u(x, t), 3);
  };
  const Solved<double> rod{
      heat(Grid::dirichlet({0, 1}, 1023), {.source = source, .boundary_value = u},
           [](double v) { return -v * v; }),
      u};
  EXPECT_NEAR(order_in_time<Collocation>(rod, gauss(3), 40), 4.25, 0.1);
  EXPECT_NEAR(order_in_time<Collocation>(rod, gauss(4), 40), 4.5, 0.1);
  EXPECT_NEAR(order_in_time<Collocation>(rod, radau(4), 40), 5.25, 0.1);
  EXPECT_NEAR(order_in_time<Collocation>(rod, lobatto(4), 40), 5.25, 0.1);
  EXPECT_NEAR(order_in_time<LinearlyImplicit>(rod, radau(3), 80), 3, 0.1);
}

TEST(BoundaryData, KeepSecondOrderInSpace) {
  const auto exact = [](double x, double y, double t) { return std::exp(x - 2 * y + 5 * t); };
  const auto error = [&](Index n) {
    const auto plate = heat(Grid({{{0, 1}, n}, {{0, 2}, n}}), {.boundary_value = exact});
    const Vector<double> u = solve(Collocation(plate, radau(5)), plate.sample(exact), 0.2, 4);
    return (u - plate.sample(exact, 0.2)).lpNorm<Eigen::Infinity>();
  };
  EXPECT_NEAR(std::log2(error(31) / error(63)), 2, 0.02);
}

}  // namespace
}  // namespace ahat::testing
