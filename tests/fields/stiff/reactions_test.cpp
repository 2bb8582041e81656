// Stiff couplings at each point, and fields of very different sizes.

#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <Eigen/LU>
#include <gtest/gtest.h>

#include "ahat/mesh.hpp"

#include "fields/orders.hpp"
#include "integrators/resumption.hpp"
#include "support/thread_ranks.hpp"

namespace ahat::testing {
namespace {

/// A domain with Dirichlet walls, and the lowest mode of its Laplacian.
struct LowestMode {
  std::string name;
  Domain domain;
  std::string shape;
  double eigenvalue;
};

LowestMode grid_mode(int dimension, Index points, Scheme scheme) {
  constexpr double pi = std::numbers::pi;
  const Grid grid(std::vector<Axis>(dimension, {{0, 1}, points}), scheme);
  const double h = grid.spacing();
  const double wave = scheme == Scheme::fd2 ? 2 * std::sin(pi * h / 2) / h : pi;
  return {std::to_string(points) + "^" + std::to_string(dimension), grid,
          dimension == 1 ? "sin(pi*x)" : "sin(pi*x)*sin(pi*y)", -dimension * wave * wave};
}

/// Linear elements with a consistent mass.
LowestMode mesh_mode(Index nodes) {
  const double h = 1.0 / static_cast<double>(nodes + 1);
  Eigen::SparseMatrix<double> identity(nodes, nodes);
  Eigen::SparseMatrix<double> neighbours(nodes, nodes);
  identity.setIdentity();
  for (Index j = 1; j < nodes; ++j) neighbours.insert(j, j - 1) = neighbours.insert(j - 1, j) = 1;
  const Mesh mesh((2 * identity - neighbours) / h, (4 * identity + neighbours) * h / 6,
                  Eigen::VectorXd::LinSpaced(nodes, h, 1 - h));
  const double cosine = std::cos(std::numbers::pi * h);
  return {"mesh", mesh, "sin(pi*x)", -6 * (1 - cosine) / (2 + cosine) / (h * h)};
}

std::vector<LowestMode> lowest_modes() {
  return {grid_mode(1, 20, Scheme::fd2),      grid_mode(1, 1000, Scheme::fd2),
          grid_mode(1, 31, Scheme::spectral), grid_mode(2, 7, Scheme::fd2),
          grid_mode(2, 31, Scheme::fd2),      mesh_mode(100)};
}

double solves_per_system(const Summary& summary) {
  return static_cast<double>(summary.work.iterations) /
         static_cast<double>(summary.work.newton_steps);
}

/// The worst relative error of any field.
template <class Scalar>
double worst_field_error(const Vector<Scalar>& u, const Vector<Scalar>& truth, int fields) {
  const Index n = u.size() / fields;
  double worst = 0;
  for (int c = 0; c < fields; ++c) {
    const double error = relative_error(u.segment(c * n, n), truth.segment(c * n, n));
    if (!(error <= worst)) worst = error;
  }
  return worst;
}

TEST(StiffCoupling, BrusselatorHasTheValuesOfSundials) {
  const auto field = [](const char* name, const char* source, double wall) {
    return HeatField{name, {.diffusion = 0.025, .source = Formula(source), .boundary_value = wall}};
  };
  const std::vector walls{0.6, 10.0 / 3, 2.0};
  const auto problem =
      coupled_heat(Grid::dirichlet({0, 1}, 199), {field("u", "0.6 - (w + 1)*u + u^2*v", walls[0]),
                                                  field("v", "w*u - u^2*v", walls[1]),
                                                  field("w", "(2 - w)/1e-5 - w*u", walls[2])});
  Vector<double> u =
      problem.sample_fields({Formula("0.6 + 0.1*sin(pi*x)"), Formula("10/3 + 0.1*sin(pi*x)"),
                             Formula("2 + 0.1*sin(pi*x)")});
  Collocation stepper(problem, radau(3));
  const Summary summary = integrate(stepper, u, {.end = 10, .tolerance = 1e-7});
  const std::vector stored{0.530857, 3.640395, 1.999990};
  for (int c = 0; c < 3; ++c) {
    const double squares = u.segment(199 * c, 199).squaredNorm() + 2 * walls[c] * walls[c];
    EXPECT_NEAR(std::sqrt(squares / 201), stored[c], 1e-6);
  }
  EXPECT_LT(summary.steps, 200);
}

/// One step of implicit Euler has the exact answer (I − hA)⁻¹, on each mode.
TEST(StiffCoupling, ReversibleReactionTakesTheSameWorkAtAnyRateAndMesh) {
  for (const LowestMode& mode : lowest_modes()) {
    for (const double k : {1e2, 1e6}) {
      const auto problem = coupled_heat(
          mode.domain, {{"a", {.diffusion = 1, .source = Formula("2*k*b - k*a", {{"k", k}})}},
                        {"b", {.diffusion = 0, .source = Formula("k*a - 2*k*b", {{"k", k}})}}});
      const Eigen::Matrix2d matrix{{1 - mode.eigenvalue + k, -2 * k}, {-k, 1 + 2 * k}};
      const Eigen::Vector2d end = matrix.inverse().col(0);
      const auto state = [&](double a, double b) {
        return problem.sample_fields(
            {Formula("c*" + mode.shape, {{"c", a}}), Formula("c*" + mode.shape, {{"c", b}})});
      };
      Vector<double> u = state(1, 0);
      Collocation stepper(problem, radau(1));
      integrate(stepper, u, {.end = 1, .steps = 1});
      EXPECT_LT(worst_field_error(u, state(end[0], end[1]), 2), 1e-9) << mode.name << ' ' << k;

      u = problem.sample_fields({Formula("random()"), 0.0});
      Collocation rough(problem, radau(3));
      EXPECT_LT(solves_per_system(integrate(rough, u, {.end = 1, .steps = 2})), 2)
          << mode.name << ' ' << k;
    }
  }
}

Problem<double> binding(const Domain& domain, double k) {
  const Formula loss("k*(c - a*b)", {{"k", k}});
  return coupled_heat(domain,
                      {{"a", {.diffusion = 0.1, .source = loss}},
                       {"b", {.diffusion = 0, .source = loss}},
                       {"c", {.diffusion = 0.01, .source = Formula("k*(a*b - c)", {{"k", k}})}}});
}

Vector<double> in_equilibrium(const Problem<double>& problem) {
  return problem.sample_fields({Formula("1 + 0.9*cos(pi*x)"), Formula("0.1 + 2*x"),
                                Formula("(1 + 0.9*cos(pi*x))*(0.1 + 2*x)")});
}

TEST(StiffCoupling, NonlinearEquilibriumHoldsAndKeepsItsSums) {
  const auto square = [](Index points) {
    return Grid(std::vector<Axis>(2, {{0, 1}, points, Boundary::neumann}));
  };
  for (const Grid& grid :
       {Grid::neumann({0, 1}, 30), Grid::neumann({0, 1}, 500), square(8), square(20)}) {
    for (const double k : {1e4, 1e8}) {
      const auto problem = binding(grid, k);
      const Vector<double> start = in_equilibrium(problem);
      Vector<double> u = start;
      Collocation stepper(problem, radau(2));
      const Summary summary = integrate(stepper, u, {.end = 1, .steps = 5});
      const Index n = grid.size();
      EXPECT_LT(solves_per_system(summary), 10) << n << ' ' << k;
      EXPECT_NEAR(u.tail(2 * n).sum() / start.tail(2 * n).sum(), 1, 1e-8);
      EXPECT_LT(relative_error(u.head(n).cwiseProduct(u.segment(n, n)), u.tail(n)), 1 / k);
    }
  }
}

Problem<double> robertson(const Domain& domain) {
  return coupled_heat(domain,
                      {{"a", {.diffusion = 0.1, .source = Formula("1e4*b*c - 0.04*a")}},
                       {"b", {.diffusion = 0, .source = Formula("0.04*a - 1e4*b*c - 3e7*b^2")}},
                       {"c", {.diffusion = 1, .source = Formula("3e7*b^2")}}});
}

/// The values at t = 40 are those of Hairer and Wanner's test problem ROBER.
TEST(StiffCoupling, RobertsonsKineticsHaveEachSpeciesToItsOwnSize) {
  const auto problem = robertson(Grid::neumann({0, 1}, 50));
  const Vector<double> u =
      end_state(Collocation(problem, radau(3)), problem.sample_fields({1.0, 0.0, 0.0}),
                {.end = 40, .tolerance = 1e-7});
  const Vector<double> truth = problem.sample_fields({0.7158270687, 9.185534765e-6, 0.2841637457});
  EXPECT_LT(worst_field_error(u, truth, 3), 1e-6);

  Vector<double> uneven = problem.sample_fields({Formula("1 + cos(pi*x)"), 0.0, 0.0});
  Collocation stepper(problem, radau(3));
  const Summary summary = integrate(stepper, uneven, {.end = 1e8, .tolerance = 1e-5});
  EXPECT_NEAR(uneven.sum(), 50, 1e-4);
  EXPECT_NEAR(uneven[0], 2.0824e-5, 1e-8);
  EXPECT_LT(summary.steps + summary.rejected_steps, 400);
}

/// The midpoint rule is the Cayley transform of the mode's matrix.
TEST(StiffCoupling, StrongRabiCouplingTakesFewSolves) {
  const Complex i(0, 1);
  for (const LowestMode& mode : lowest_modes()) {
    for (const double omega : {1e2, 1e6}) {
      const auto problem = coupled_schroedinger(
          mode.domain, {{"u", {.kinetic = 0.5, .source = Formula("w*v", {{"w", omega}})}},
                        {"v", {.kinetic = 0.1, .source = Formula("w*u", {{"w", omega}})}}});
      const Eigen::Matrix2cd half =
          0.05 * i *
          Eigen::Matrix2cd{{0.5 * mode.eigenvalue, -omega}, {-omega, 0.1 * mode.eigenvalue}};
      const Eigen::Matrix2cd identity = Eigen::Matrix2cd::Identity();
      const Eigen::Vector2cd end = (identity - half).inverse() * (identity + half).col(0);
      Vector<Complex> u = problem.sample_fields({Formula(mode.shape), 0.0});
      const Vector<Complex> truth = (u.head(u.size() / 2) * end.transpose()).reshaped();
      Collocation stepper(problem, gauss(1));
      EXPECT_LT(solves_per_system(integrate(stepper, u, {.end = 0.1, .steps = 1})), 2) << mode.name;
      EXPECT_LT(relative_error(u, truth), 1e-9) << mode.name << ' ' << omega;
    }
  }
}

/// With b in units of s, the equations are the same for every s.
TEST(FieldSizes, ASmallFieldConvergesAsALargeOneDoes) {
  for (const double k : {1.0, 1e5}) {
    const auto run = [&](double s) {
      const auto problem = coupled_heat(
          Grid::neumann({0, 1}, 40),
          {{"a", {.source = Formula("-a*b/s/100", {{"s", s}})}},
           {"b", {.diffusion = 0.01, .source = Formula("k*(s*a - b^2/s)", {{"s", s}, {"k", k}})}}});
      Vector<double> u = problem.sample_fields({1.0, Formula("s*(1 + x)", {{"s", s}})});
      Collocation stepper(problem, radau(2), {.solve_tolerance = 1e-9});
      const Work work = integrate(stepper, u, {.end = 1, .steps = 10}).work;
      u.tail(40) /= s;
      return std::pair(u, work.iterations);
    };
    const auto [truth, iterations] = run(1);
    for (const double s : {1e-10, 1e30}) {
      const auto scaled = run(s);
      EXPECT_LT(worst_field_error(scaled.first, truth, 2), 1e-9) << k << ' ' << s;
      EXPECT_LE(std::abs(scaled.second - iterations), iterations / 5) << k << ' ' << s;
    }
  }
}

TEST(FieldSizes, ZeroAndNoiseStallNothing) {
  const Grid box(std::vector<Axis>(2, {{0, 1}, 6, Boundary::neumann}));
  for (const Grid& grid : {Grid::neumann({0, 1}, 36), box}) {
    for (const double k : {1.0, 1e5}) {
      const auto problem = coupled_heat(
          grid, {{"a", {.diffusion = 0, .source = Formula("k*(1 + x - a^2) + t", {{"k", k}})}},
                 {"absent", {.source = Formula("absent*a")}},
                 {"noise", {.source = Formula("sin(a)^2 + cos(a)^2 - 1")}},
                 {"late", {.source = Formula("1")}},
                 {"later", {.source = Formula("late^2")}},
                 {"last", {.source = Formula("late*later")}}});
      for (const Schedule& schedule :
           {Schedule{.end = 1, .steps = 4}, Schedule{.end = 1, .tolerance = 1e-6}}) {
        Vector<double> u = problem.sample_fields({1.0, 0.0, 0.0, 0.0, 0.0, 0.0});
        Collocation stepper(problem, radau(5));
        const Summary summary = integrate(stepper, u, schedule);
        EXPECT_EQ(u.segment(36, 36).norm(), 0);
        EXPECT_LT(u.segment(72, 36).norm(), 1e-14);
        EXPECT_NEAR(u[5 * 36], 1.0 / 15, schedule.steps > 0 ? 1e-13 : 1e-7);
        EXPECT_LT(summary.steps + summary.rejected_steps, 100 + k / 100)
            << "a stall would cost " << k;
      }
    }
  }
}

/// The state 1 is unstable at the rate 100, though neither field grows by itself.
TEST(CoupledGrowth, IsNeitherDampedNorTakenForARoot) {
  const auto problem = coupled_heat(Grid::neumann({0, 1}, 20),
                                    {{"a", {.source = Formula("100*((b - 1) - (a - 1)^3)")}},
                                     {"b", {.source = Formula("100*((a - 1) - (b - 1)^3)")}}});
  const auto from = [&](double u) { return problem.sample_fields({u, u}); };
  for (const int stages : {2, 3, 5}) {
    Vector<double> u = from(1 + 1e-9);
    Collocation stepper(problem, radau(stages));
    integrate(stepper, u, {.end = 100, .tolerance = 1e-4});
    EXPECT_NEAR(u[0], 2, 1e-3) << stages;
  }

  // From 1.01, Newton's method converges at once to the root near 1.
  const double y =
      end_state(Collocation(problem, radau(1)), from(1.01), {.end = 1, .steps = 1})[0] - 1;
  EXPECT_GT(y, 0.99);
  EXPECT_NEAR(y - 100 * y * (1 - y * y), 0.01, 1e-9);
}

TEST(StiffCoupling, RanksAgreeWithOneProcess) {
  const std::vector<Axis> axes(2, {{0, 1}, 12, Boundary::neumann});
  const auto final_mass = [](const Grid& grid) {
    const auto problem = binding(grid, 1e6);
    return problem.mass(end_state(Collocation(problem, radau(2)), in_equilibrium(problem),
                                  {.end = 1, .tolerance = 1e-4}));
  };
  const double whole = final_mass(Grid(axes));
  ThreadRanks::run(3, [&](const detail::Ranks& ranks) {
    EXPECT_NEAR(final_mass(Grid(axes, Scheme::fd2, ranks)), whole, 1e-7);
  });
}

TEST(StiffCoupling, ResumesWithTheSameBits) {
  const Grid box(std::vector<Axis>(2, {{0, 1}, 5, Boundary::neumann}));
  for (const Grid& grid : {Grid::neumann({0, 1}, 12), box}) {
    const auto problem = binding(grid, 1e6);
    expect_same_resumption([&] { return Collocation(problem, radau(3)); }, in_equilibrium(problem),
                           {.end = 10, .tolerance = 1e-3});
  }
}

}  // namespace
}  // namespace ahat::testing
