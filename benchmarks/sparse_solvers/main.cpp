// Sparse direct solvers on the shifted system (M + τK) x = M r of a mesh, beside ahat's own.
//
//     ahat-sparse-solvers l-shape CELLS     or     ahat-sparse-solvers cube POINTS_PER_SIDE
//
// Times are processor time, and memory is what the factors keep resident. All are for one system.

#include <algorithm>
#include <array>
#include <ctime>
#include <fstream>
#include <functional>
#include <string>
#include <vector>

#include <Eigen/CholmodSupport>
#include <Eigen/KLUSupport>
#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>
#include <Eigen/UmfPackSupport>
#include <fmt/format.h>
#include <malloc.h>
#include <unistd.h>

#include "ahat/detail/model.hpp"
#include "ahat/mesh.hpp"
#include "ahat/schroedinger.hpp"

#include "l-shape/l_shape.hpp"

namespace {

using ahat::Complex;
using RealMatrix = Eigen::SparseMatrix<double>;
using ComplexMatrix = Eigen::SparseMatrix<Complex>;

constexpr Complex tau(-1e-3, 2e-3);

/// Second differences in the unit cube.
l_shape::Elements cube(int side) {
  const int n = side * side * side;
  const double weight = (side + 1.0) * (side + 1.0);
  std::vector<Eigen::Triplet<double>> entries;
  for (int i = 0; i < n; ++i) {
    entries.emplace_back(i, i, 6 * weight);
    for (const int stride : {1, side, side * side}) {
      if (i / stride % side == 0) continue;
      entries.emplace_back(i, i - stride, -weight);
      entries.emplace_back(i - stride, i, -weight);
    }
  }
  RealMatrix K(n, n);
  RealMatrix M(n, n);
  K.setFromTriplets(entries.begin(), entries.end());
  M.setIdentity();
  return {K, M, M, {}};
}

double seconds_of(const std::function<void()>& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

double resident_megabytes() {
  malloc_trim(0);
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

struct Phases {
  std::function<void()> analyse;
  std::function<void()> factor;
  std::function<void()> solve;
};

void print_row(const std::string& name, int systems, const Phases& phases) {
  const double analysis = seconds_of(phases.analyse);
  const double before = resident_megabytes();
  const double factor = seconds_of(phases.factor);
  std::array<double, 7> solves{};
  std::ranges::generate(solves, [&] { return seconds_of(phases.solve); });
  fmt::print("| {} | {:.3f} | {:.3f} | {:.2f} | {:.0f} |\n", name, analysis, factor / systems,
             1e3 * std::ranges::min(solves) / systems, (resident_megabytes() - before) / systems);
  std::fflush(stdout);
}

template <class Solver, class Matrix, class Values>
void measure(const std::string& name, Solver&& solver, const Matrix& A, const Values& r) {
  Values x = r;
  print_row(name, 1,
            {[&] { solver.analyzePattern(A); }, [&] { solver.factorize(A); },
             [&] { x = solver.solve(r); }});
  if (!((A * x - r).norm() < 1e-10 * r.norm())) fmt::print("{} gave a wrong solution\n", name);
}

/// With its best settings here: nested dissection, and no iterative refinement.
struct TunedUmfpack : Eigen::UmfPackLU<ComplexMatrix> {
  TunedUmfpack() {
    umfpackControl()[UMFPACK_ORDERING] = UMFPACK_ORDERING_METIS;
    umfpackControl()[UMFPACK_IRSTEP] = 0;
  }
};

/// Through the seam that the integrators use, so with the product by M and the change of order.
void measure_ours(const l_shape::Elements& elements, int systems) {
  using namespace ahat::detail;
  std::shared_ptr<const Model> model;
  std::unique_ptr<Resolvent> solver;
  const auto analyse = [&] {
    const ahat::Mesh mesh(elements.stiffness, elements.lumped_mass);
    model = model_of(ahat::schroedinger(mesh, {.kinetic = 1}));
  };
  const auto factor = [&] {
    solver = model->linear().resolvent(systems);
    solver->factor(std::vector(systems, tau / Complex(0, 1)));
  };
  const auto solve = [&] {
    solver->solve([](std::size_t, Tile r) { std::fill_n(r.re, 2 * r.size(), 1.0); },
                  [](std::size_t, Tile) {});
  };
  print_row(fmt::format("ahat, {} at a time", systems), systems, {analyse, factor, solve});
}

}  // namespace

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  const std::string shape = argc == 3 ? argv[1] : "";
  const int size = argc == 3 ? std::atoi(argv[2]) : 0;
  if ((shape != "l-shape" && shape != "cube") || size < 2 || size > 1000) {
    fmt::print(stderr, "Usage: ahat-sparse-solvers l-shape|cube SIZE, with SIZE from 2 to 1000\n");
    return 2;
  }
  const l_shape::Elements elements = shape == "cube" ? cube(size) : l_shape::assemble(size);
  const RealMatrix& K = elements.stiffness;
  const RealMatrix& M = elements.lumped_mass;
  fmt::print("{} unknowns\n\n| Solver | Analysis, s | Factor, s | Solve, ms | Memory, MB |\n",
             K.rows());
  fmt::print("| --- | --- | --- | --- | --- |\n");

  for (const int systems : {1, 4}) measure_ours(elements, systems);

  const ComplexMatrix A = M.cast<Complex>() + tau * K.cast<Complex>();
  const Eigen::VectorXcd r = Eigen::VectorXcd::Random(K.rows());
  measure("UMFPACK", TunedUmfpack(), A, r);
  measure("KLU", Eigen::KLU<ComplexMatrix>(), A, r);
  measure("Eigen SparseLU", Eigen::SparseLU<ComplexMatrix>(), A, r);

  // These take only Hermitian matrices, so they get a real shift, and both parts of a vector.
  const RealMatrix real = M + std::abs(tau) * K;
  const Eigen::MatrixXd parts = Eigen::MatrixXd::Random(K.rows(), 2);
  measure("CHOLMOD, real", Eigen::CholmodDecomposition<RealMatrix>(), real, parts);
  measure("Eigen SimplicialLDLT, real", Eigen::SimplicialLDLT<RealMatrix>(), real, parts);
}
