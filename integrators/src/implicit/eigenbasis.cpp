#include "implicit/eigenbasis.hpp"

#include <random>

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include "epsilon.hpp"

namespace ahat::detail {
namespace {

using Real = long double;
using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;

/// [A | A𝟙 | a0].
Matrix extended(const StageCoefficients& coefficients) {
  const auto m = static_cast<int>(coefficients.c.size());
  Matrix A = Matrix::Zero(m, m + 2);
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j < m; ++j) {
      A(i, j) = coefficients.A[i][j];
      A(i, m) += A(i, j);
    }
    A(i, m + 1) = coefficients.a0[i];
  }
  return A;
}

SmallMatrix rounded(const Matrix& matrix) {
  SmallMatrix mixer(static_cast<int>(matrix.rows()), static_cast<int>(matrix.cols()));
  for (int i = 0; i < matrix.rows(); ++i) {
    for (int j = 0; j < matrix.cols(); ++j) mixer(i, j) = static_cast<double>(matrix(i, j));
  }
  return mixer;
}

Matrix solve(const Matrix& matrix, const Matrix& right) {
  return Eigen::PartialPivLU<Matrix>(matrix).solve(right);
}

/// The basis of A with each entry moved by a fixed pseudo-random fraction of `perturbation`.
Eigenbasis nearby_basis(const Matrix& extended_A, double perturbation) {
  const Eigen::Index m = extended_A.rows();
  Matrix A = extended_A.leftCols(m);
  std::minstd_rand random;
  for (Real& entry : A.reshaped()) {
    entry *= 1 + perturbation * (static_cast<Real>(random()) / std::minstd_rand::max() - 0.5L);
  }

  // For μ with Im μ > 0, two columns of V are the real and imaginary parts of its eigenvector t.
  // A real vector is then Re(t w) = Re t Re w − Im t Im w, and A multiplies w by μ.
  const Eigen::EigenSolver<Matrix> solver(A);
  const Matrix& V = solver.pseudoEigenvectors();
  const auto& mu = solver.eigenvalues();
  Eigenbasis basis;
  for (const auto& value : mu) basis.pairs += value.imag() > 0 ? 1 : 0;
  const Eigen::Index systems = m - basis.pairs;
  basis.eigenvalues.resize(systems);
  Matrix T(m, m);
  for (Eigen::Index j = 0, pair = 0, real = basis.pairs; j < m; ++j) {
    const bool paired = mu[j].imag() > 0;
    const Eigen::Index k = paired ? pair++ : real++;
    const Real size = V.middleCols(j, paired ? 2 : 1).norm();
    basis.eigenvalues[k] = static_cast<std::complex<double>>(mu[j]);
    T.col(k) = V.col(j) / size;
    if (paired) T.col(systems + k) = -V.col(++j) / size;
  }

  const Matrix T_inverse = solve(T, Matrix::Identity(m, m));
  // The two coordinates of a pair are rounded together, as one complex number.
  Matrix columns = T.cwiseAbs();
  for (Eigen::Index k = 0; k < basis.pairs; ++k) {
    columns.col(k) = columns.col(systems + k) =
        columns.col(k).cwiseMax(columns.col(systems + k)).eval();
  }
  const Real condition = columns.lazyProduct(T_inverse.cwiseAbs()).rowwise().sum().maxCoeff();
  basis.into = rounded(T_inverse.lazyProduct(extended_A));
  basis.out_of = rounded(T);
  basis.error = epsilon * static_cast<double>(condition) + perturbation * static_cast<double>(m);
  return basis;
}

}  // namespace

Eigenbasis eigenbasis(const StageCoefficients& coefficients) {
  if (coefficients.c.empty()) return {};
  const Matrix A = extended(coefficients);
  Eigenbasis best = nearby_basis(A, 0);
  for (double perturbation = 1e-12; !(best.error < 1e3 * perturbation); perturbation *= 30) {
    if (Eigenbasis next = nearby_basis(A, perturbation); !(next.error >= best.error)) best = next;
    if (perturbation > 1e-6) break;
  }
  return best;
}

SmallMatrix inverse(const StageCoefficients& coefficients) {
  const Matrix A = extended(coefficients);
  const Eigen::Index m = A.rows();
  if (m == 0) return {};
  Matrix right = Matrix::Identity(m, m + 1);
  right.col(m) = A.col(m + 1);
  return rounded(solve(A.leftCols(m), right));
}

}  // namespace ahat::detail
