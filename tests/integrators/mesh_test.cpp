// Both integrators on meshes and on a user's operator.

#include "ahat/mesh.hpp"

#include <array>

#include <Eigen/LU>

#include "ahat/laplacian.hpp"

#include "../../examples/l-shape/l_shape.hpp"
#include "problems.hpp"

namespace ahat::testing {
namespace {

/// The Grid of allen_cahn() and soliton(), as matrices.
Mesh second_differences(Index points) {
  const Grid grid = Grid::dirichlet({-20, 20}, points);
  const double h = grid.spacing();
  Eigen::SparseMatrix<double> identity(points, points);
  identity.setIdentity();
  Eigen::SparseMatrix<double> difference(points + 1, points);
  for (Index j = 0; j < points; ++j) {
    difference.insert(j, j) = 1;
    difference.insert(j + 1, j) = -1;
  }
  return Mesh(difference.transpose() * difference / h, h * identity, grid.coordinates());
}

/// The same Grid as a user's operator, solved by Thomas's algorithm.
class SecondDifference : public Laplacian {
 public:
  explicit SecondDifference(Index points) : n_(points), h_(40 / static_cast<double>(points + 1)) {}

  Index size() const override { return n_; }

  Complex inner(const ConstVectorRef<Complex>& a, const ConstVectorRef<Complex>& b) const override {
    return h_ * a.dot(b);
  }

  void apply(const ConstVectorRef<Complex>& u, VectorRef<Complex> out) const override {
    out = -2 * u;
    out.head(n_ - 1) += u.tail(n_ - 1);
    out.tail(n_ - 1) += u.head(n_ - 1);
    out /= h_ * h_;
  }

  Solver shifted_solver(Complex tau) const override {
    const Complex q = tau / (h_ * h_);
    Vector<Complex> d = Vector<Complex>::Constant(n_, 1.0 + 2.0 * q);
    for (Index j = 1; j < n_; ++j) d[j] -= q * q / d[j - 1];
    return [q, d, n = n_](const ConstVectorRef<Complex>& r, VectorRef<Complex> x) {
      for (Index j = 0; j < n; ++j) x[j] = (r[j] + (j > 0 ? q * x[j - 1] : 0)) / d[j];
      for (Index j = n - 1; j-- > 0;) x[j] += q * x[j + 1] / d[j];
    };
  }

 private:
  Index n_;
  double h_;
};

template <class Scalar>
void expect_same_runs(const Problem<Scalar>& problem, const Case<Scalar>& on_grid) {
  const Vector<Scalar>& u = on_grid.initial;
  EXPECT_NEAR(problem.mass(u), on_grid.problem.mass(u), 1e-13);
  EXPECT_NEAR(problem.energy(u), on_grid.problem.energy(u), 1e-13);
  for (const Method& method : {gauss(1), gauss(4), radau(3), lobatto(3), gauss(12)}) {
    EXPECT_LT(relative_error(solve(Collocation(problem, method), u, 1, 10),
                             solve(Collocation(on_grid.problem, method), u, 1, 10)),
              1e-12)
        << method.name();
  }
  EXPECT_LT(relative_error(solve(LinearlyImplicit(problem, gauss(3)), u, 1, 10),
                           solve(LinearlyImplicit(on_grid.problem, gauss(3)), u, 1, 10)),
            1e-12);
  EXPECT_THROW(Collocation(problem, nodes("1/4,1/3")), StabilityError);
}

TEST(OnAMesh, SecondDifferencesGiveTheResultsOfTheGrid) {
  const Index n = 201;
  for (const Domain& domain : std::array<Domain, 2>{
           second_differences(n), make_domain(std::make_shared<SecondDifference>(n))}) {
    expect_same_runs(heat(domain, {}, [](double u) { return 1 - u * u; }), allen_cahn(n));
    expect_same_runs(schroedinger(domain, {}, [](double rho) { return -rho; }), soliton(n));
  }
}

TEST(OnAMesh, AMethodWithPolesBesideTheSpectrumGivesTheResultOfTheGrid) {
  const Method method = nodes("1/4,1/3,1/2,2/3,3/4");  // its systems need pivoting
  const auto on_grid = soliton(201);
  const auto problem = schroedinger(second_differences(201), {}, [](double rho) { return -rho; });
  EXPECT_LT(relative_error(solve(Collocation(problem, method), on_grid.initial, 1, 10),
                           solve(Collocation(on_grid.problem, method), on_grid.initial, 1, 10)),
            1e-11);
}

TEST(OnAMesh, AStiffRateGoesOverToNewton) {
  const auto rate = [](double u) { return -3000 * u * u; };
  const Vector<double> u = allen_cahn(201).initial;
  Collocation on_mesh(heat(second_differences(201), {}, rate), radau(3));
  Vector<double> v = u;
  const Vector<double> truth =
      solve(Collocation(heat(Grid::dirichlet({-20, 20}, 201), {}, rate), radau(3)), v, 0.2, 10);
  EXPECT_GT(integrate(on_mesh, v, {.end = 0.2, .steps = 10}).work.newton_steps, 0);
  EXPECT_LT(relative_error(v, truth), 1e-11);
}

/// A bump in the corner square of the L-shape.
double bump(double x, double y) {
  return x < 0 && y > 0 ? std::pow(std::sin(pi * x) * std::sin(pi * y), 2) : 0;
}

/// The classical Runge–Kutta method on u' = slope(u), with steps that resolve every mode.
template <class Slope>
Vector<Complex> runge_kutta(const Slope& slope, Vector<Complex> u, double end) {
  const int steps = 2000;
  const double h = end / steps;
  for (int n = 0; n < steps; ++n) {
    const Vector<Complex> a = slope(u);
    const Vector<Complex> b = slope(u + h / 2 * a);
    const Vector<Complex> c = slope(u + h / 2 * b);
    u += h / 6 * (a + 2 * b + 2 * c + slope(u + h * c));
  }
  return u;
}

TEST(OnAMesh, BothIntegratorsReachTheirOrders) {
  const auto elements = l_shape::assemble(4);
  const Mesh mesh(elements.stiffness, elements.mass, elements.coordinates);
  const Eigen::MatrixXd delta = -Eigen::MatrixXd(elements.mass).inverse() * elements.stiffness;

  const auto expect_orders = [](const auto& problem, const auto& slope) {
    const auto u = problem.sample([](double x, double y) { return bump(x, y); });
    const Vector<Complex> truth = runge_kutta(slope, u, 1);
    const auto order = [&](const auto& make) {
      const auto error = [&](int steps) {
        return relative_error(Vector<Complex>(solve(make(), u, 1, steps)), truth);
      };
      return std::log2(error(40) / error(80));
    };
    EXPECT_NEAR(order([&] { return Collocation(problem, gauss(2)); }), 4, 0.1);
    EXPECT_NEAR(order([&] { return Collocation(problem, radau(3)); }), 5, 0.1);
    EXPECT_NEAR(order([&] { return LinearlyImplicit(problem, gauss(3)); }), 3, 0.15);
    EXPECT_NEAR(order([&] { return LinearlyImplicit(problem, besse()); }), 2, 0.1);
  };
  expect_orders(heat(mesh, {.diffusion = 0.01}, [](double u) { return 1 - u * u; }),
                [&](const Vector<Complex>& u) -> Vector<Complex> {
                  return 0.01 * (delta * u).array() + u.array() * (1 - u.array().square());
                });
  expect_orders(schroedinger(mesh, {.kinetic = 0.01}, [](double rho) { return rho; }),
                [&](const Vector<Complex>& u) -> Vector<Complex> {
                  return i * (0.01 * (delta * u).array() - u.array().abs2() * u.array());
                });
}

/// The relative change of the mass, under NLS with the given strength.
template <template <class> class Integrator>
double mass_drift(const Mesh& mesh, double strength, const Schedule& schedule) {
  const auto problem = schroedinger(mesh, {}, [=](double rho) { return strength * rho; });
  auto u = problem.sample([](double x, double y) { return bump(x, y); });
  const double before = problem.mass(u);
  Integrator<Complex> stepper(problem, gauss(3));
  integrate(stepper, u, schedule);
  return std::abs(problem.mass(u) / before - 1);
}

TEST(OnAMesh, ALumpedMassIsConserved) {
  const auto elements = l_shape::assemble(8);
  const Mesh mesh(elements.stiffness, elements.lumped_mass, elements.coordinates);
  EXPECT_LT(mass_drift<Collocation>(mesh, 10, {.end = 1, .steps = 500}), 1e-13);
  EXPECT_LT(mass_drift<LinearlyImplicit>(mesh, 10, {.end = 1, .steps = 500}), 1e-13);

  EXPECT_LT(mass_drift<Collocation>(mesh, 10, {.end = 1, .tolerance = 1e-2}), 1e-13);

  // In a magnetic field, by Peierls's phases.
  Eigen::SparseMatrix<Complex> K = elements.stiffness.cast<Complex>();
  for (Index b = 0; b < K.cols(); ++b) {
    for (Eigen::SparseMatrix<Complex>::InnerIterator entry(K, b); entry; ++entry) {
      const auto& x = elements.coordinates;
      entry.valueRef() *= std::exp(i * (x(entry.row(), 0) * x(b, 1) - x(entry.row(), 1) * x(b, 0)));
    }
  }
  const Mesh magnetic(K, elements.lumped_mass, elements.coordinates);
  EXPECT_LT(mass_drift<Collocation>(magnetic, 10, {.end = 0.2, .steps = 100}), 1e-13);
}

TEST(OnAMesh, AConsistentMassIsConservedOnlyWithoutPointwiseTerms) {
  const auto drift = [](int cells, double strength, const Schedule& schedule) {
    const auto elements = l_shape::assemble(cells);
    return mass_drift<Collocation>(Mesh(elements.stiffness, elements.mass, elements.coordinates),
                                   strength, schedule);
  };
  EXPECT_LT(drift(8, 0, {.end = 1, .steps = 500}), 1e-13);

  // The drift belongs to the equations in space: it falls with the mesh, and not with the step.
  const double coarse = drift(12, 10, {.end = 0.02, .steps = 20});
  EXPECT_NEAR(drift(12, 10, {.end = 0.02, .steps = 40}) / coarse, 1, 1e-3);
  EXPECT_NEAR(drift(12, 10, {.end = 0.02, .tolerance = 1e-5}) / coarse, 1, 1e-2);
  EXPECT_NEAR(std::log2(coarse / drift(24, 10, {.end = 0.02, .steps = 20})), 2, 0.3);
}

TEST(OnAMesh, HeatWithNoFluxKeepsItsMassAndEvensOut) {
  Eigen::SparseMatrix<double> difference(49, 50);
  for (Index j = 0; j < 49; ++j) {
    difference.insert(j, j) = 1;
    difference.insert(j, j + 1) = -1;
  }
  const auto problem = heat(Mesh(difference.transpose() * difference), {});
  const Vector<double> ramp = Vector<double>::LinSpaced(50, 0, 2);
  EXPECT_LT(relative_error(solve(Collocation(problem, radau(3)), ramp, 1e5, 20),
                           Vector<double>::Ones(50)),
            1e-11);
}

}  // namespace
}  // namespace ahat::testing
