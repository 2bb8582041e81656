// The rest of the library, on problems whose answers are known.

#include <cmath>
#include <iostream>
#include <utility>

#include "ahat/ahat.hpp"
#include "ahat/mesh.hpp"

#include "l-shape/l_shape.hpp"

namespace {

void grids() {
  const auto rod = ahat::Grid::dirichlet({0.0, 1.0}, 999);
  const auto ring = ahat::Grid::periodic({-20.0, 20.0}, 512, ahat::Scheme::spectral);
  const ahat::Grid channel(
      {{{0.0, 4.0}, 256, ahat::Boundary::periodic}, {{0.0, 1.0}, 64, ahat::Boundary::neumann}},
      ahat::Scheme::fd4);

  std::cout << "spacings " << rod.spacing() << ", " << ring.spacing() << " and "
            << channel.spacing(1) << '\n';
}

/// u = t + x²/2 solves u_t = u_xx, so the middle of the rod ends at 1.125.
void boundary_data() {
  const auto rod = ahat::Grid::dirichlet({0.0, 1.0}, 99);
  const auto wall = [](double x, double t) { return t + x * x / 2; };
  const auto problem = ahat::heat(rod, {.boundary_value = wall});

  auto u = problem.sample(wall);
  ahat::Collocation stepper(problem, ahat::radau(3));
  ahat::integrate(stepper, u, {.end = 1, .steps = 4});
  std::cout << "the rod's middle " << u[49] << '\n';
}

/// The rod settles at u = 100 − 80x/1.04, and so stores 55.9.
void walls() {
  const auto rod = ahat::heat(ahat::Grid::neumann({0.0, 1.0}, 100),
                              {.capacity = [](double x) { return 1 + x; },
                               .walls = {{.name = "x_lower", .value = 100},
                                         {.name = "x_upper", .transfer = 25, .ambient = 20}}});

  auto u = rod.sample(20);
  ahat::Collocation stepper(rod, ahat::radau(3));
  const auto summary = ahat::integrate(stepper, u, {.end = 100, .tolerance = 1e-6});
  std::cout << "heat stored " << summary.balances[0].stored << '\n';
}

/// Each keeps the peak of the soliton sech x at 1.
void steppers() {
  const auto ring = ahat::Grid::periodic({-20.0, 20.0}, 128, ahat::Scheme::spectral);
  const auto problem = ahat::schroedinger(ring, {}, [](double rho) { return -rho; });

  ahat::Collocation a(problem, ahat::gauss(4));
  ahat::LinearlyImplicit b(problem, ahat::nodes("0,1/3,2/3,1"), {.solve_tolerance = 1e-10});
  ahat::LinearlyImplicit c(problem, ahat::Relaxation(ahat::gauss(2), "i/2,-i/2"));
  ahat::LinearlyImplicit d(problem, ahat::besse());
  ahat::Collocation e(problem, ahat::nodes("1/4,1/3"), ahat::uncertified);

  const auto run = [&](ahat::Stepper<ahat::Complex> stepper) {
    auto u = problem.sample([](double x) { return 1 / std::cosh(x); });
    const ahat::Summary summary = ahat::integrate(stepper, u, {.end = 0.1, .steps = 100});
    std::cout << "peak " << u.cwiseAbs().maxCoeff()
              << (summary.certified ? "\n" : ", not proved\n");
  };
  run(std::move(a));
  run(std::move(b));
  run(std::move(c));
  run(std::move(d));
  run(std::move(e));
}

/// u = exp(t) passes 50 at t = 3.912.
void observer() {
  const auto problem = ahat::heat(ahat::Grid::neumann({0.0, 1.0}, 16), {}, 1.0);
  auto u = problem.sample(1.0);
  ahat::Collocation stepper(problem, ahat::radau(3));

  const auto until_large = [](const ahat::Summary& /*so_far*/, const auto& state) {
    return state.cwiseAbs().maxCoeff() < 50 ? ahat::Flow::proceed : ahat::Flow::stop;
  };
  const ahat::Summary summary = ahat::integrate(stepper, u, {.end = 10, .step = 0.01}, until_large);

  std::cout << "stopped at t = " << summary.time << '\n';
}

/// A lumped mass matrix conserves the mass.
void finite_elements() {
  const l_shape::Elements elements = l_shape::assemble(8);
  const auto& K = elements.stiffness;
  const auto& M = elements.mass;
  const auto& xy = elements.coordinates;

  const Eigen::VectorXd sums = M * Eigen::VectorXd::Ones(M.cols());
  const Eigen::SparseMatrix<double> lumped(sums.asDiagonal());

  const ahat::Mesh mesh(K, lumped, xy);  // or Mesh(K), Mesh(K, M), Mesh(K, {}, xy)
  const auto problem = ahat::schroedinger(mesh, {}, [](double rho) { return 10 * rho; });
  auto u = problem.sample([](double x, double y) { return std::exp(-x * x - y * y); });

  const double before = problem.mass(u);
  ahat::Collocation stepper(problem, ahat::gauss(3));
  ahat::integrate(stepper, u, {.end = 0.1, .steps = 20});
  std::cout << "share of the mass kept " << problem.mass(u) / before << '\n';
}

void verdicts() {
  const ahat::Stability five(ahat::nodes("1/4,1/3,1/2,2/3,3/4"));
  std::cout << five.holds(ahat::Notion::i_hat) << '\n';                               // 1
  if (const auto bound = five.bound(ahat::Notion::isi)) std::cout << *bound << '\n';  // 1726.01
  if (const auto witness = five.witness(ahat::Notion::a)) std::cout << witness->reason << '\n';

  try {
    const auto euler = ahat::Tableau::parse({{"0"}}, {"1"});
    ahat::require(ahat::Stability(euler), ahat::ProblemClass::dissipative);  // throws
  } catch (const ahat::StabilityError& refusal) {
    std::cout << refusal.what() << '\n';
  }
}

}  // namespace

int main() {
  grids();
  boundary_data();
  walls();
  steppers();
  observer();
  finite_elements();
  verdicts();
}
