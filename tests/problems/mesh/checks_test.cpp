// What a mesh and a user's operator must be, and what is said when they are not.

#include <functional>

#include <Eigen/LU>

#include "ahat/heat.hpp"
#include "ahat/laplacian.hpp"
#include "ahat/mesh.hpp"

#include "seam.hpp"

namespace ahat::testing {
namespace {

using Matrix = Eigen::MatrixXcd;

/// −δ² on n points, with zero ends.
Matrix chain(Index n = 5) {
  Matrix K = 2 * Matrix::Identity(n, n);
  K.diagonal(1).setConstant(-1);
  K.diagonal(-1).setConstant(-1);
  return K;
}

Matrix with(Matrix a, Index row, Index column, Complex value) {
  a(row, column) = value;
  return a;
}

Eigen::SparseMatrix<Complex> sparse(const Matrix& a) {
  Eigen::SparseMatrix<Complex> result(a.rows(), a.cols());
  for (Index k = 0; k < a.size(); ++k) result.insert(k % a.rows(), k / a.rows()) = a(k);
  return result;  // with stored zeros, as exports have
}

auto mesh_of(const Matrix& K, const Matrix& M = {}, const Eigen::MatrixXd& coordinates = {}) {
  return [=] { return Mesh(sparse(K), sparse(M), coordinates); };
}

/// Singular, and not diagonally dominant.
Matrix free_beam(Index n) {
  const Matrix second = chain(n).middleRows(1, n - 2) / 3;
  return second.adjoint() * second;
}

TEST(MeshChecks, TakesAnyKindOfSparseMatrix) {
  const Eigen::SparseMatrix<double, Eigen::RowMajor> K = chain().real().sparseView();
  const Eigen::SparseMatrix<double> lower = K.triangularView<Eigen::Lower>();
  EXPECT_EQ(Mesh(K).size(), 5);
  EXPECT_EQ(Mesh(2 * K, lower + Eigen::SparseMatrix<double>(lower.transpose())).dimension(), 0);
  EXPECT_EQ(Mesh(K, {}, Eigen::VectorXd::Zero(5)).dimension(), 1);
}

TEST(MeshChecks, PassesSingularStiffnessAndRounding) {
  EXPECT_NO_THROW(mesh_of(with(with(chain(), 0, 0, 1), 4, 4, 1))());
  EXPECT_NO_THROW(mesh_of(Matrix::Zero(3, 3))());
  for (const double scale : {1e-30, 1.0, 1e30}) {
    Matrix K = Matrix::Zero(101, 101);
    K.topLeftCorner(100, 100) = scale * free_beam(100);
    EXPECT_NO_THROW(mesh_of(K)());
  }
  // A Dirichlet node that was cut off on both sides in both matrices does no harm.
  EXPECT_NO_THROW(mesh_of(with(with(with(chain(), 0, 0, 1), 0, 1, 0), 1, 0, 0))());

  const Matrix rounded =
      Seam(mesh_of(with(chain(), 1, 0, -1 + 1e-13))(), 0).apply(Matrix::Identity(5, 5));
  EXPECT_EQ(rounded(0, 1), rounded(1, 0));
}

TEST(MeshChecks, RefusesWrongSizesAndValues) {
  EXPECT_THAT(mesh_of({}), Refuses("stiffness", "is 0 × 0"));
  EXPECT_THAT(mesh_of(Matrix::Ones(2, 3)), Refuses("stiffness", "is 2 × 3: it must be square"));
  EXPECT_THAT(mesh_of(chain(5), chain(4)),
              Refuses("mass", "is 4 × 4 and the stiffness matrix is 5"));
  EXPECT_THAT(mesh_of(with(chain(), 1, 2, NAN)), Refuses("stiffness", "entry (2, 3) is nan"));
  EXPECT_THAT(mesh_of(chain(), with(chain(), 0, 0, INFINITY)), Refuses("mass", "(1, 1) is inf"));

  using Points = Eigen::MatrixXd;
  EXPECT_THAT(mesh_of(chain(), {}, Points::Zero(4, 2)), Refuses("coordinates", "are 4 × 2"));
  EXPECT_THAT(mesh_of(chain(), {}, Points::Zero(5, 4)), Refuses("coordinates", "are 5 × 4"));
  EXPECT_THAT(mesh_of(chain(), {}, Points::Zero(2, 5)), Refuses("coordinates", "Transpose"));
  EXPECT_THAT(mesh_of(chain(), {}, Points::Constant(5, 1, NAN)),
              Refuses("coordinates", "x = nan in row 1"));
}

TEST(MeshChecks, SaysWhyAMatrixIsNotHermitian) {
  EXPECT_THAT(mesh_of(with(chain(), 1, 2, -1.5)),
              Refuses("stiffness", "not symmetric: entry (2, 3) is -1.5 and entry (3, 2) is -1"));
  EXPECT_THAT(mesh_of(chain(), with(chain(), 1, 2, -1.0000001)), Refuses("mass", "17 digits"));
  EXPECT_THAT(mesh_of(chain().triangularView<Eigen::Upper>()),
              Refuses("stiffness", "Only one triangle"));
  EXPECT_THAT(mesh_of(with(with(chain(), 4, 4, 1), 4, 3, 0)),
              Refuses("stiffness", "Row 5 was cleared as if for a Dirichlet node"));
  EXPECT_THAT(mesh_of(with(with(chain(), 0, 1, {0, 1}), 1, 0, {0, 1})),
              Refuses("stiffness", "must be conjugates"));
  EXPECT_THAT(mesh_of(with(chain(), 2, 2, {2, 1})),
              Refuses("stiffness", "entry (3, 3) is 2+1i, which is not real"));
}

TEST(MeshChecks, SaysWhyAMatrixIsNotDefinite) {
  const Matrix identity = Matrix::Identity(5, 5);
  const Matrix twisted = with(with(chain(), 0, 1, {0, 3}), 1, 0, {0, -3});
  EXPECT_THAT(mesh_of(-chain()), Refuses("stiffness", "its sign is probably reversed"));
  EXPECT_THAT(mesh_of(chain() - 0.3 * identity), Refuses("stiffness", "negative pivot"));
  EXPECT_THAT(mesh_of(with(chain(), 2, 2, 0)), Refuses("stiffness", "not positive semidefinite"));
  EXPECT_THAT(mesh_of(twisted), Refuses("stiffness", "not positive semidefinite"));
  EXPECT_THAT(mesh_of(free_beam(5) - 1e-8 * identity), Refuses("stiffness", "17 digits"));

  EXPECT_THAT(mesh_of(chain(), with(identity, 3, 3, 0)), Refuses("mass", "(4, 4) is 0. If that"));
  EXPECT_THAT(mesh_of(chain(), with(identity, 3, 3, -0.1)), Refuses("mass", "Row sums do not"));
  EXPECT_THAT(mesh_of(chain(), chain() - 0.3 * identity), Refuses("mass", "a negative pivot"));
  EXPECT_THAT(mesh_of(chain(), free_beam(5)), Refuses("mass", "a zero pivot"));
  EXPECT_THAT(mesh_of(chain(), twisted), Refuses("mass", "not positive definite"));
}

TEST(MeshChecks, RefusesDirichletRowsThatOnlySuitAStaticProblem) {
  EXPECT_THAT(mesh_of(with(chain(), 4, 4, 1e30)),
              Refuses("stiffness", "a penalty on its diagonal: entry (5, 5) is 1e+30"));
  EXPECT_THAT(mesh_of(with(with(with(chain(), 0, 0, 1), 0, 1, 0), 1, 0, 0), chain()),
              Refuses("mass", "still couples node 1"));
}

TEST(MeshChecks, KeepsComplexMatricesFromHeat) {
  const Matrix magnetic = with(with(chain(), 0, 1, {0, 1}), 1, 0, {0, -1});
  EXPECT_THAT([&] { heat(mesh_of(magnetic)(), {}); }, Refuses("stiffness", "is complex"));
  EXPECT_THAT([&] { heat(mesh_of(chain(), magnetic)(), {}); }, Refuses("mass", "is complex"));
  EXPECT_NO_THROW(heat(mesh_of(chain())(), {}));
}

/// Δ = −W⁻¹K, with parts that a test can spoil.
struct DenseLaplacian : Laplacian {
  using In = const ConstVectorRef<Complex>&;

  Index size() const override { return delta.rows(); }
  void apply(In u, VectorRef<Complex> out) const override { out = spoil_image(delta * u); }
  Complex inner(In a, In b) const override { return a.dot(weights.cwiseProduct(b)); }

  Solver shifted_solver(Complex tau) const override {
    const Matrix inverse = (Matrix::Identity(size(), size()) - spoil_tau(tau) * delta).inverse();
    return [inverse](In r, VectorRef<Complex> x) { x = inverse * r; };
  }

  Vector<Complex> weights = Vector<Complex>::LinSpaced(70, 1, 3);
  Matrix delta = weights.cwiseInverse().asDiagonal() * -chain(70);
  std::function<Matrix(Matrix)> spoil_image = std::identity();
  std::function<Complex(Complex)> spoil_tau = std::identity();
};

auto domain_after(const std::function<void(DenseLaplacian&)>& change) {
  const auto laplacian = std::make_shared<DenseLaplacian>();
  change(*laplacian);
  return [=] { return make_domain(laplacian); };
}

TEST(OwnLaplacian, StandsBehindTheSeam) {
  const auto laplacian = std::make_shared<DenseLaplacian>();
  const Domain domain = make_domain(laplacian);
  Seam seam(domain, 2);
  const Matrix x = Matrix::Random(70, 2);
  const Vector<Complex> tau{{{0.3, 1}, {-2, 5}}};
  EXPECT_LT(relative_error(seam.apply(x), Seam::alpha * laplacian->delta * x), 1e-15);
  EXPECT_LT(relative_error(seam.solve(tau, x - laplacian->delta * x * tau.asDiagonal()), x), 1e-14);
  EXPECT_NEAR(heat(domain, {}).mass(Vector<double>::Ones(70)), 140, 1e-12);
}

TEST(OwnLaplacian, IsRefusedWithTheCause) {
  using L = DenseLaplacian;
  const std::pair<std::function<void(L&)>, std::string> faults[] = {
      {[](L& l) { l.delta.resize(0, 0); }, "has size 0"},
      {[](L& l) { l.weights *= -1; }, "no inner product"},
      {[](L& l) { l.weights.setOnes(); }, "is not self-adjoint"},
      {[](L& l) { l.delta(0, 1) *= 1.0001; }, "is not self-adjoint"},
      {[](L& l) { l.delta *= -1; }, "is not negative semidefinite"},
      {[](L& l) { l.delta.diagonal().array() += 0.002; }, "is not negative semidefinite"},
      {[](L& l) { l.spoil_image = [](const Matrix& y) { return Matrix(y.real()); }; },
       "not linear"},
      {[](L& l) { l.spoil_image = [](const Matrix& y) { return with(y, 0, 0, y(0) + 1.0); }; },
       "boundary data belong in the source"},
      {[](L& l) { l.spoil_image = [](const Matrix& y) { return with(y, 9, 0, NAN); }; },
       "leaves index 9 unset or not finite"},
      {[](L& l) { l.spoil_tau = std::negate(); }, "It solves (I + τΔ) x = r"},
      {[](L& l) { l.spoil_tau = [](Complex tau) { return tau.real(); }; }, "does not solve"}};
  for (const auto& [change, cause] : faults) {
    EXPECT_THAT(domain_after(change), Refuses("laplacian", cause));
  }
  EXPECT_THAT([] { make_domain(nullptr); }, Refuses("laplacian", "null"));
}

TEST(OwnLaplacian, MayBeZeroAndMayBeComplexExceptForHeat) {
  EXPECT_NO_THROW(heat(domain_after([](DenseLaplacian& l) { l.delta.setZero(); })(), {}));
  const Domain magnetic = domain_after([](DenseLaplacian& l) {
    l.delta(0, 1) *= Complex(0, 1);
    l.delta(1, 0) *= Complex(0, -1);
  })();
  EXPECT_NO_THROW(schroedinger(magnetic, {}));
  EXPECT_THAT([&] { heat(magnetic, {}); }, Refuses("laplacian", "real vectors to complex ones"));
}

}  // namespace
}  // namespace ahat::testing
