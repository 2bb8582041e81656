#include <cmath>
#include <span>
#include <vector>

#include <Eigen/Dense>
#include <gtest/gtest.h>

#include "fields/orders.hpp"

namespace ahat::testing {
namespace {

/// The unit square as two triangles and a quadrilateral, which is the material "far".
CellMesh mixed_square() {
  Eigen::MatrixXd nodes(6, 2);
  nodes << 0, 0, 0.5, 0, 1, 0, 0, 1, 0.5, 1, 1, 1;
  return {nodes,
          {{CellShape::triangle, {0, 1, 4}},
           {CellShape::triangle, {0, 3, 4}},
           {CellShape::quadrilateral, {1, 2, 5, 4}},
           {CellShape::segment, {0, 3}},
           {CellShape::segment, {2, 5}}},
          {{"far", {2}}, {"left", {3}}, {"right", {4}}}};
}

TEST(Walls, TwoLayersOnAMeshSettleAtTenElevenths) {
  const auto problem =
      heat(mixed_square(), {.variable_diffusion = {Function<double>(1).in("far", 10)},
                            .walls = {{"left", 0}, {"right", 1}}});
  Vector<double> u = problem.sample(0);
  Collocation stepper(problem, radau(3));
  const Summary summary = integrate(stepper, u, {.end = 10, .tolerance = 1e-9});
  EXPECT_NEAR(u[1], 10.0 / 11, 1e-9);
  EXPECT_EQ(u[2], 1);
  EXPECT_EQ(stepper.interpolate(10)[5], 1);
  ASSERT_EQ(summary.balances.size(), 1);
  EXPECT_NEAR(summary.balances[0].stored, 0.5 * 10 / 11, 1e-9);
  EXPECT_NEAR(summary.balances[0].imbalance(), 0, 1e-9);
}

/// The steady line has a slope with s = 3 − s − s³.
TEST(Walls, TakeCallablesOfThePlaceAndOfTheFields) {
  const auto flux = [](std::span<const double> u) { return -u[0] * u[0] * u[0]; };
  const auto problem =
      heat(Grid::neumann({0, 1}, 7),
           {.capacity = [](double x) { return 1 + x; },
            .walls = {{"x_lower", [](double /*x*/, double t) { return std::exp(-9 * t); }},
                      {.name = "x_upper", .flux = flux, .transfer = 1, .ambient = 3}}});
  const auto u = end_state<double>(Collocation(problem, radau(3)), problem.sample(1),
                                   {.end = 40, .tolerance = 1e-8});
  const double s = u[3] / 0.5;
  EXPECT_NEAR(s * s * s + 2 * s, 3, 1e-7);
}

/// The reference assembles the finite volumes as dense matrices, and uses their eigenvectors.
TEST(Walls, ALineOfAnyLengthAgreesWithDenseAlgebra) {
  for (const Index n : {1, 2, 7, 8, 9, 63, 64, 65, 130}) {
    const double h = 1.0 / static_cast<double>(n);
    const Vector<double> k = Vector<double>::LinSpaced(n, 0, 20).array().sin().exp();
    const Vector<double> capacity = k.reverse();
    for (const Boundary boundary : {Boundary::dirichlet, Boundary::periodic}) {
      const bool has_walls = boundary == Boundary::dirichlet;
      Eigen::MatrixXd K = Eigen::MatrixXd::Zero(n, n);
      for (Index j = 0; j < n - (has_walls ? 1 : 0); ++j) {
        Vector<double> difference =
            Vector<double>::Unit(n, j) - Vector<double>::Unit(n, (j + 1) % n);
        K += 2 / (h / k[j] + h / k[(j + 1) % n]) * difference * difference.transpose();
      }
      HeatCoefficients given{.variable_diffusion = {k}, .capacity = capacity};
      if (has_walls) {
        K(0, 0) += 2 * k[0] / h;
        given.walls = {{"x_lower", 0}};
      }
      const Eigen::MatrixXd M = (h * capacity).asDiagonal();
      const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> modes(K, M);
      const Vector<double> decay = (-0.05 * modes.eigenvalues()).array().exp();
      const Vector<double> truth =
          modes.eigenvectors() * decay.cwiseProduct(modes.eigenvectors().transpose() * M * k);
      const auto problem =
          heat(has_walls ? Grid::neumann({0, 1}, n) : Grid::periodic({0, 1}, n), given);
      const auto u =
          end_state<double>(Collocation(problem, radau(4)), k, {.end = 0.05, .steps = 20});
      EXPECT_LT(relative_error(u, truth), 1e-9) << n;
    }
  }
}

/// A line is solved by elimination, and a box that is the same all across by multigrid.
TEST(Walls, ABoxAgreesWithItsLine) {
  const Axis along{{0, 1}, 21, Boundary::neumann};
  const Grid box({along, {{0, 1}, 6, Boundary::periodic}, {{0, 1}, 5, Boundary::neumann}});
  for (const double damping : {0.0, 0.2}) {
    const auto solve = [&](const Grid& grid) {
      const auto problem = schroedinger(grid,
                                        {.damping = damping,
                                         .variable_kinetic = {Formula("where(x < 0.5, 0.1, 2)")},
                                         .walls = {{.name = "x_upper", .transfer = 3}}},
                                        Formula("rho"));
      EXPECT_EQ(problem.problem_class() == ProblemClass::dispersive, damping == 0);
      return end_state<Complex>(Collocation(problem, radau(3)), problem.sample(Formula("cos(x)")),
                                {.end = 0.1, .steps = 10});
    };
    const Vector<Complex> u = solve(box);
    EXPECT_LT(relative_error(u(Eigen::seqN(7, 21, 30)), solve(Grid({along}))), 1e-10);
  }
}

TEST(Walls, KeepTheOrderInTime) {
  const auto problem =
      heat(Grid({{{0, 1}, 6, Boundary::neumann}}, GridGeometry::spherical),
           {.diffusion = 0.01,
            .capacity = Formula("1 + x"),
            .walls = {{.name = "x_upper", .flux = Formula("0.1*(cos(t) - u^4)")}}});
  const Vector<double> start = problem.sample(1);
  const auto truth =
      end_state<double>(Collocation(problem, radau(6)), start, {.end = 2, .steps = 100});
  const auto make = [&] { return Collocation(problem, radau(3)); };
  EXPECT_NEAR(measured_order(make, start, truth, 2, 20), 5, 0.2);
}

TEST(Walls, NameWhatTheDomainCannotTake) {
  EXPECT_THAT(
      [] {
        heat(Grid::dirichlet({0, 1}, 8), {.walls = {{"x_lower", 1}}});
      },
      Refuses("walls.x_lower", "Boundary::neumann"));
  EXPECT_THAT(
      [] {
        heat(mixed_square(), {.walls = {{"left", 1}, {"left", 2}}});
      },
      Refuses("walls.left", "two conditions"));
  EXPECT_THAT(
      [] { heat(mixed_square(), {.capacity = [](double, double, double t) { return 1 + t; }}); },
      Refuses("capacity", "time"));
  EXPECT_THAT([] { heat(mixed_square(), {.source = Function<double>().in("near", 1)}); },
              Refuses("materials.near", "\"far\""));
  EXPECT_THAT(
      [] {
        CellMesh(Eigen::MatrixXd::Identity(3, 2), {{CellShape::segment, {0, 1}}});
      },
      Refuses("nodes", "no cell"));
}

}  // namespace
}  // namespace ahat::testing
