// A mesh's operator and solves, against dense ones.

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <future>
#include <random>
#include <vector>

#include <Eigen/LU>
#include <omp.h>

#include "ahat/heat.hpp"
#include "ahat/mesh.hpp"

#include "examples/l-shape/l_shape.hpp"
#include "seam.hpp"

namespace ahat::testing {
namespace {

using Dense = Eigen::MatrixXcd;

/// The singular Laplacian of a random graph, often in several pieces, with `flux` on its edges.
Dense graph_laplacian(std::mt19937& random, Index n, Index edges, double flux) {
  std::uniform_real_distribution uniform(0.1, 1.0);
  Dense K = Dense::Zero(n, n);
  while (edges-- > 0) {
    const auto a = static_cast<Index>(random() % n);
    const auto b = static_cast<Index>(random() % n);
    if (a == b) continue;
    const Complex weight = std::polar(uniform(random), flux);
    K(a, a) += std::abs(weight);
    K(b, b) += std::abs(weight);
    K(a, b) -= weight;
    K(b, a) -= std::conj(weight);
  }
  return K;
}

/// Compares all that a mesh does with dense algebra.
void expect_dense_results(const Dense& K, const Dense& M, const Vector<Complex>& tau) {
  const Mesh mesh(K.sparseView(), M.sparseView());
  Seam seam(mesh, static_cast<int>(tau.size()));
  const Dense r = Dense::Random(K.rows(), tau.size());
  const Dense image = -Seam::alpha * M.lu().solve(K * r);
  EXPECT_LE((seam.apply(r) - image).norm(), 1e-14 * image.norm());

  const Dense x = seam.solve(tau, r);
  for (Index k = 0; k < tau.size(); ++k) {
    const Dense truth = Dense(M + tau[k] * K).lu().solve(M * r.col(k));
    EXPECT_LT(relative_error(x.col(k), truth), 1e-11) << "τ = " << tau[k];
  }
  const double mass = r.col(0).dot(M * r.col(0)).real();
  EXPECT_NEAR(schroedinger(mesh, {}).mass(r.col(0)), mass, 1e-14 * mass);
}

TEST(MeshSolver, AgreesWithDenseAlgebraOnRandomGraphs) {
  std::mt19937 random(4);
  for (const Index n : {1, 2, 3, 4, 5, 6, 7, 9, 17, 40, 63, 64, 65, 130}) {
    for (const Index degree : {0, 1, 2, 8}) {
      SCOPED_TRACE(::testing::Message() << n << " nodes of degree " << degree);
      const Dense K = graph_laplacian(random, n, n * degree, 0);
      Dense M = graph_laplacian(random, n, random() % 2 == 0 ? 0 : n, 0);
      M.diagonal().array() += 2 + Eigen::ArrayXd::Random(n);
      Vector<Complex> tau(1 + random() % 7);
      for (Complex& t : tau) {
        t = std::polar(std::exp(std::uniform_real_distribution(-5.0, 5.0)(random)),
                       std::uniform_real_distribution(-3.0, 3.0)(random));
      }
      expect_dense_results(K, M, tau);
    }
  }
}

TEST(MeshSolver, TakesMagneticMatrices) {
  std::mt19937 random(5);
  const Vector<Complex> tau{{{0.3, 1}, {-2, 5}, {0, 0}}};
  for (const double mass_flux : {0.0, 0.4}) {
    const Dense M = graph_laplacian(random, 70, 100, mass_flux) + Dense::Identity(70, 70);
    expect_dense_results(graph_laplacian(random, 70, 200, 0.7), M, tau);
    expect_dense_results(graph_laplacian(random, 70, 200, 0), M, tau);
  }
}

TEST(MeshSolver, PivotsWhenASystemIsIndefinite) {
  // With τ = −1/2 the whole diagonal is zero.
  Dense K = 2 * Dense::Identity(20, 20);
  K.diagonal(1).setConstant(-1);
  K.diagonal(-1).setConstant(-1);
  expect_dense_results(K, Dense::Identity(20, 20), Vector<Complex>{{{1, 1}, {-0.5, 0}}});
}

TEST(MeshSolver, GivesASystemTheSameBitsInAnyCompanyAndOnAnyThreads) {
  const auto elements = l_shape::assemble(65);
  const Dense r = Dense::Random(elements.mass.rows(), 7);
  const Vector<Complex> tau = 1e-2 * (Vector<Complex>::Random(7).array() + Complex(0, 2));
  const auto solve = [&](int threads, int systems) {
    const int before = omp_get_max_threads();
    omp_set_num_threads(threads);
    Seam seam(Mesh(elements.stiffness, elements.mass), systems);
    Dense x = seam.apply(seam.solve(tau.head(systems), r.leftCols(systems)));
    omp_set_num_threads(before);
    return x;
  };
  const Dense alone = solve(1, 7);
  EXPECT_TRUE(solve(2, 7) == alone);
  EXPECT_TRUE(solve(3, 3) == alone.leftCols(3));
}

/// It has so much fill that the ordering goes to METIS.
Eigen::SparseMatrix<double> cube_stiffness() {
  const int side = 26;
  const int n = side * side * side;
  std::vector<Eigen::Triplet<double>> entries;
  for (int a = 0; a < n; ++a) {
    entries.emplace_back(a, a, 6);
    for (const int stride : {1, side, side * side}) {
      if (a / stride % side == 0) continue;
      entries.emplace_back(a, a - stride, -1);
      entries.emplace_back(a - stride, a, -1);
    }
  }
  Eigen::SparseMatrix<double> K(n, n);
  K.setFromTriplets(entries.begin(), entries.end());
  return K;
}

TEST(Mesh, OrderingLeavesEachSignalToTheProgram) {
  static std::atomic<int> handled;
  handled = 0;
  const auto count = [](int) { ++handled; };
  const auto on_terminate = std::signal(SIGTERM, count);
  const auto on_abort = std::signal(SIGABRT, count);
  auto ordering = std::async(std::launch::async, [] { return Mesh(cube_stiffness()); });
  int sent = 0;
  while (ordering.wait_for(std::chrono::milliseconds(1)) == std::future_status::timeout) {
    std::raise(++sent % 2 == 0 ? SIGTERM : SIGABRT);
  }
  ordering.get();
  std::signal(SIGTERM, on_terminate);
  std::signal(SIGABRT, on_abort);
  EXPECT_GT(sent, 2);
  EXPECT_EQ(handled, sent);
}

TEST(Mesh, SolvesOnACubeAndLeavesTheRandomNumbersAlone) {
  const Eigen::SparseMatrix<double> K = cube_stiffness();
  std::srand(7);
  const int next = std::rand();
  std::srand(7);
  const Mesh mesh(K);
  EXPECT_EQ(std::rand(), next);

  const Vector<Complex> tau{{Complex(-20, 30)}};
  const Dense x = Dense::Random(K.rows(), 1);
  EXPECT_LT(relative_error(Seam(mesh, 1).solve(tau, x + tau[0] * (K * x)), x), 1e-13);
}

/// By inverse iteration.
double first_eigenvalue(const Mesh& mesh) {
  Seam seam(mesh, 1);
  Dense u = Dense::Ones(mesh.size(), 1);
  for (int k = 0; k < 20; ++k) u = seam.solve(Vector<Complex>::Ones(1), u);
  const auto problem = schroedinger(mesh, {.kinetic = 1});
  return problem.energy(u.col(0)) / problem.mass(u.col(0));
}

TEST(Mesh, FindsTheFirstEigenvalueOfTheLShape) {
  constexpr double truth = 9.6397238;
  for (const auto mass : {&l_shape::Elements::mass, &l_shape::Elements::lumped_mass}) {
    const auto error = [&](int cells) {
      const auto elements = l_shape::assemble(cells, 2);
      return first_eigenvalue(Mesh(elements.stiffness, elements.*mass)) - truth;
    };
    const double coarse = error(40);
    const double fine = error(80);
    EXPECT_NEAR(std::log2(coarse / fine), 2, 0.05);
    EXPECT_NEAR((4 * fine - coarse) / 3, 0, 5e-5);  // Richardson's extrapolation
  }
}

TEST(Mesh, IntegratesWithItsMassMatrixAtItsCoordinates) {
  const auto elements = l_shape::assemble(8);
  const Mesh mesh(elements.stiffness, elements.mass, elements.coordinates);
  EXPECT_EQ(mesh.dimension(), 2);
  const auto problem = heat(mesh, {.diffusion = 2});
  const Vector<double> u = problem.sample([](double x, double y) { return x + 2 * y; });
  EXPECT_LT(relative_error(u, elements.coordinates * Eigen::Vector2d(1, 2)), 1e-15);
  EXPECT_NEAR(problem.mass(u), (elements.mass * u).sum(), 1e-14);
  EXPECT_NEAR(problem.energy(u), u.dot(elements.stiffness * u), 1e-11);
}

}  // namespace
}  // namespace ahat::testing
