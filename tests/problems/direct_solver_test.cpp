// Direct solves with a pointwise term, against dense matrices in extended precision.

#include <cmath>
#include <thread>
#include <vector>

#include <Eigen/LU>
#include <omp.h>

#include "ahat/heat.hpp"
#include "ahat/mesh.hpp"
#include "ahat/schroedinger.hpp"

#include "dense_laplacian.hpp"
#include "examples/l-shape/l_shape.hpp"
#include "operators/grid_matrix.hpp"
#include "operators/mesh/ldlt.hpp"
#include "seam.hpp"
#include "support/grids.hpp"
#include "support/thread_ranks.hpp"

namespace ahat::testing {
namespace {

using detail::DirectCost;
using Extended = std::complex<long double>;
using ExtendedMatrix = Eigen::Matrix<Extended, Eigen::Dynamic, Eigen::Dynamic>;
using Shifts = std::vector<Complex>;

/// A domain on which Δ = −M⁻¹K.
struct DenseDomain {
  DenseDomain(const Eigen::SparseMatrix<double>& stiffness, const Eigen::SparseMatrix<double>& mass)
      : domain(Mesh(stiffness, mass)), K(stiffness), M(mass) {}

  explicit DenseDomain(const Grid& grid)
      : domain(grid), K(grid.size(), grid.size()), M(Matrix::Identity(grid.size(), grid.size())) {
    const DenseLaplacian laplacian(grid);
    for (Index j = 0; j < K.cols(); ++j) K.col(j) = -laplacian(State::Unit(K.rows(), j)).real();
  }

  /// About the largest eigenvalue of −Δ, but not zero.
  double scale() const { return 1 + 2 * (K.diagonal().array() / M.diagonal().array()).maxCoeff(); }

  Domain domain;
  Matrix K;
  Matrix M;
};

/// One direct solver for L = cΔ, where c is real or imaginary.
class DirectSolve {
 public:
  DirectSolve(const Domain& domain, Complex c, std::size_t systems)
      : seam_(c.imag() == 0 ? Seam(heat(domain, {.diffusion = c.real()}))
                            : Seam(schroedinger(domain, {.kinetic = c.imag()}))),
        solver_(seam_.model().linear().direct_solver(static_cast<int>(systems))) {}

  State apply(const State& u) { return seam_.apply(*solver_, {u})[0]; }

  /// An empty d asks for the plain factor().
  std::vector<State> operator()(const Shifts& shifts, const State& d, const State& r) {
    if (d.size() == 0) {
      solver_->factor(shifts);
    } else {
      seam_.factor_with(*solver_, shifts, d);
    }
    return seam_.solve(*solver_, std::vector(shifts.size(), r));
  }

 private:
  Seam seam_;
  std::unique_ptr<detail::DirectSolver> solver_;
};

Vector<Extended> dense_solution(const DenseDomain& dense, Complex c, Complex shift, const State& d,
                                const State& r) {
  const ExtendedMatrix M = dense.M.cast<Extended>();
  ExtendedMatrix A = M + Extended(shift) * Extended(c) * dense.K.cast<Extended>();
  for (Index j = 0; j < d.size(); ++j) A.col(j) -= Extended(shift) * Extended(d[j]) * M.col(j);
  return A.partialPivLu().solve(M * r.cast<Extended>());
}

/// The largest relative error of any one value.
double pointwise_error(const State& x, const Vector<Extended>& truth) {
  const State rounded = truth.cast<Complex>();
  return ((x - rounded).array().abs() / rounded.array().abs()).maxCoeff<Eigen::PropagateNaN>();
}

/// Sizes from 0.01 to 1e12 times `unit`, in no order.
State rough_term(Index size, Complex unit) {
  return unit * Eigen::pow(10.0, 5 + 7 * Eigen::ArrayXd::Random(size));
}

/// Each term is a new factorisation by the same solver, so pivoting comes and goes.
void expect_dense_solutions(const DenseDomain& dense, std::size_t systems) {
  const Index n = dense.K.rows();
  const double scale = dense.scale();
  Shifts shifts{{3, -2}, 40, {0.02, 0.05}, {1, 9}, 0, {-0.7, 2}, 1e-9};
  shifts.resize(systems);
  for (Complex& shift : shifts) shift /= scale;
  const State r = State::Random(n);
  const State signs = Eigen::ArrayXd::Random(n).sign();

  const auto check = [&](Complex c, const std::vector<State>& terms) {
    DirectSolve solve(dense.domain, c, systems);
    for (const State& d : terms) {
      const std::vector<State> x = solve(shifts, d, r);
      for (std::size_t k = 0; k < systems; ++k) {
        EXPECT_LT(pointwise_error(x[k], dense_solution(dense, c, shifts[k], d, r)), 2e-12)
            << "c = " << c << ", term " << &d - terms.data() << ", shift " << k;
      }
    }
    const State u = r.real();
    const State image = -c * dense.M.partialPivLu().solve(dense.K * r.real());
    EXPECT_LE((solve.apply(u) - image).norm(), 1e-14 * scale * u.norm());
  };
  check(1, {rough_term(n, -scale), State()});
  check(0, {rough_term(n, -scale)});
  check({0, 0.5}, {rough_term(n, {-1e-3 * scale, scale}).cwiseProduct(signs),
                   State::Constant(n, {0, 0.2 * scale})});
}

/// Calls check(grid) for each choice of boundaries and each scheme of finite differences.
template <class Check>
void for_difference_grids(const std::vector<Index>& shape, const Check& check) {
  for (const auto& axes : boxes_of(shape)) {
    for (const Scheme scheme : {Scheme::fd2, Scheme::fd4}) {
      SCOPED_TRACE(name_of(axes, scheme));
      check(Grid(axes, scheme));
    }
  }
}

TEST(DirectSolver, AgreesWithDenseAlgebraOnGrids) {
  const std::vector<std::vector<Index>> shapes{
      {1}, {2}, {3}, {4}, {5}, {9}, {24}, {67}, {1, 1}, {1, 6}, {2, 2}, {4, 3}, {6, 7}, {2, 3, 4}};
  std::size_t turn = 0;
  for (const auto& shape : shapes) {
    for_difference_grids(shape, [&](const Grid& grid) {
      expect_dense_solutions(DenseDomain(grid), 1 + turn++ % 7);
    });
  }
}

TEST(DirectSolver, AgreesWithDenseAlgebraOnMeshes) {
  const auto elements = l_shape::assemble(6);
  expect_dense_solutions({elements.stiffness, elements.lumped_mass}, 7);
  expect_dense_solutions({elements.stiffness, elements.mass}, 7);
}

TEST(DirectSolver, PivotsWhenAWellCancelsTheDiagonal) {
  const auto check = [](const DenseDomain& dense) {
    const Index n = dense.K.rows();
    const Complex c(0, 1);
    const Shifts shifts{1e12 / dense.scale(), Complex(1, 1) / dense.scale(), 1e7 / dense.scale()};
    const State well = c * dense.K.diagonal().cwiseQuotient(dense.M.diagonal());
    State well_and_wall = well;
    well_and_wall.segment(n / 2, 2).setConstant(-1e12 * dense.scale() * c);
    const State r = State::Random(n);
    DirectSolve solve(dense.domain, c, shifts.size());
    for (const State& d : {well, rough_term(n, -c), well_and_wall}) {
      // These matrices may be nearly singular, so it is the residual that must be small.
      const std::vector<State> x = solve(shifts, d, r);
      for (std::size_t k = 0; k < shifts.size(); ++k) {
        const State term = shifts[k] * d.cwiseProduct(x[k]);
        const State residual = dense.M * (r - x[k] + term) - shifts[k] * c * (dense.K * x[k]);
        const double size = std::abs(shifts[k]) * dense.K.norm() * x[k].norm();
        EXPECT_LT(residual.norm(), 1e-14 * size) << "shift " << k;
      }
    }
  };
  for (const std::vector<Index>& shape : {std::vector<Index>{70}, {5, 6}}) {
    for_difference_grids(shape, [&](const Grid& grid) { check(DenseDomain(grid)); });
  }
  const auto elements = l_shape::assemble(6);
  check({elements.stiffness, elements.lumped_mass});
}

TEST(DirectSolver, NeedsNoPivotingForWallsTrapsOrResolvedWells) {
  const std::vector<Axis> axes(2, {{0, 1}, 63});
  const Eigen::ArrayXd x = Eigen::ArrayXd::LinSpaced(Index{63} * 63, -1, 1);
  const Eigen::ArrayXd wall = 1e10 * (x.abs() < 0.02).cast<double>();
  const std::vector<Eigen::ArrayXd> potentials{wall, -wall, 1e6 * x * x, wall - 1e3 * (1 - x * x)};
  for (const Scheme scheme : {Scheme::fd2, Scheme::fd4}) {
    const auto pencil = detail::grid_matrices(axes, scheme);
    detail::Ldlt ldlt(pencil->panels(), 1);
    for (const Eigen::ArrayXd& V : potentials) {
      const State d = Complex(0, -1) * V(pencil->ordering().point);
      for (const Complex shift : {Complex(1e-5, 1e-5), Complex(1e-2, -2e-2)}) {
        EXPECT_TRUE(ldlt.factor_with(*pencil, Shifts{Complex(0, 1) * shift}, {Shifts{shift}, d}));
      }
    }
  }
}

TEST(DirectSolver, SurvivesAZeroPivot) {
  // With h = 1, the diagonal of 1 − σΔ vanishes at σ = −1/2 on a line and at −1/4 on a box.
  for (const auto& [grid, shift] : {std::pair{Grid({{{0, 11}, 10}}), -0.5},
                                    std::pair{Grid({{{0, 11}, 10}, {{0, 3}, 2}}), -0.25}}) {
    const State r = State::Random(grid.size());
    const State x = DirectSolve(grid, 1, 1)({shift}, {}, r)[0];
    EXPECT_LT(relative_error(x - shift * DenseLaplacian(grid)(x), r), 1e-14);
  }
}

TEST(DirectSolver, TakesAWallWhoseSquareOverflows) {
  for (const Grid& grid : {Grid::periodic({0, 1}, 9), Grid({{{0, 1}, 3}, {{0, 1}, 3}})}) {
    const State d = -1e200 * State::Unit(9, 4);
    const State r = State::Ones(9) - d;
    const State x = DirectSolve(grid, 1, 1)({{1, 1}}, d, r)[0];
    EXPECT_LT(pointwise_error(x, dense_solution(DenseDomain(grid), 1, {1, 1}, d, r)), 1e-14);
  }
}

TEST(DirectSolver, HasRoundingErrorsAsSmallAsTheSolutionIs) {
  for (const std::vector<Index>& shape : {std::vector<Index>{60}, {40, 2}}) {
    for_difference_grids(shape, [](const Grid& grid) {
      const DenseDomain dense(grid);
      const Complex shift = Complex(1e-4, 2e-4) / dense.scale();
      const State r = State::Unit(grid.size(), 0);
      const Vector<Extended> truth = dense_solution(dense, 1, shift, {}, r);
      ASSERT_LT(truth.cwiseAbs().minCoeff(), 1e-40);
      EXPECT_LT(pointwise_error(DirectSolve(grid, 1, 1)({shift}, {}, r)[0], truth), 1e-12);
    });
  }
}

TEST(DirectSolver, KeepsTheMeanAtAnyShift) {
  for (const std::vector<Index>& shape : {std::vector<Index>{1000}, {30, 20}}) {
    for_difference_grids(shape, [](const Grid& grid) {
      if (std::ranges::count(grid.axes(), Boundary::dirichlet, &Axis::boundary) > 0) return;
      const double unit = grid.spacing() * grid.spacing();
      const Shifts shifts{1e3 * unit, Complex(1e8, 2e8) * unit, 1e12 * unit, 1e20 * unit};
      const State r = State::Random(grid.size()).array() + 1;
      for (const Complex c : {Complex(1), Complex(0, 1)}) {
        DirectSolve solve(grid, c, shifts.size());
        for (const double sink : {0.0, 1e-12 / unit}) {
          const State d = State::Constant(sink > 0 ? grid.size() : 0, -sink);
          const std::vector<State> x = solve(shifts, d, r);
          for (std::size_t k = 0; k < shifts.size(); ++k) {
            EXPECT_LT(std::abs((1.0 + shifts[k] * sink) * x[k].mean() - r.mean()), 1e-13) << k;
          }
        }
      }
    });
  }
}

TEST(DirectSolver, GivesTheSameBitsOnAnyThreadsAndSharesABox) {
  const int threads_before = omp_get_max_threads();
  const std::vector<Axis> axes{{{0, 1}, 4100}, {{0, 1}, 8}};
  const State d = rough_term(Index{4100} * 8, {0, -1});
  const State r = State::Random(d.size());
  const auto solve = [&](const Grid& grid) {
    return DirectSolve(grid, {0, 1}, 3)({{1, 1}, 2, {1, -3}}, d, r);
  };
  omp_set_num_threads(1);
  const std::vector<State> alone = solve(Grid(axes));
  omp_set_num_threads(2);
  const Grid shared(axes);
  std::thread other([&] { EXPECT_TRUE(solve(shared) == alone); });
  EXPECT_TRUE(solve(shared) == alone);
  other.join();
  omp_set_num_threads(threads_before);
}

TEST(DirectCost, FollowsTheDomain) {
  const auto cost = [](const Domain& domain) {
    return model_of(heat(domain, {}))->linear().direct_cost();
  };
  const Axis side{{0, 1}, 63};
  EXPECT_EQ(cost(Grid({side})), DirectCost::low);
  EXPECT_EQ(cost(Grid({side, side}, Scheme::fd4)), DirectCost::high);
  EXPECT_EQ(cost(Grid({side, side, side})), DirectCost::excessive);
  EXPECT_EQ(cost(Mesh(l_shape::assemble(4).stiffness)), DirectCost::none);
  for (const Grid& grid : {Grid({side}, Scheme::spectral), Grid({side, side}, Scheme::spectral)}) {
    EXPECT_EQ(cost(grid), DirectCost::unavailable);
    EXPECT_EQ(model_of(heat(grid, {}))->linear().direct_solver(1), nullptr);
  }
  ThreadRanks::run(2, [&](const detail::Ranks& ranks) {
    EXPECT_EQ(cost(Grid({side, side}, Scheme::fd2, ranks)), DirectCost::unavailable);
  });
}

TEST(DirectCost, EstimatesTheFactorsOfABox) {
  for (const std::vector<Index>& shape : {std::vector<Index>{60, 60}, {400, 6}, {12, 12, 12}}) {
    for (const Scheme scheme : {Scheme::fd2, Scheme::fd4}) {
      for (const auto& axes : {boxes_of(shape).front(), boxes_of(shape).back()}) {
        const auto entries = detail::grid_matrices(axes, scheme)->panels().entries();
        const double ratio =
            detail::factor_memory(axes, scheme) / static_cast<double>(sizeof(Complex) * entries);
        EXPECT_NEAR(std::log2(ratio), 0, 1) << name_of(axes, scheme);
      }
    }
  }
}

TEST(DirectCost, RefusesFactorsThatCannotFit) {
  const Axis side{{0, 1}, 128};
  const auto model = model_of(heat(Grid({side, side, side}, Scheme::fd4), {}));
  EXPECT_THAT([&] { model->linear().direct_solver(32); }, Refuses("solver", "GB of memory"));
}

}  // namespace
}  // namespace ahat::testing
