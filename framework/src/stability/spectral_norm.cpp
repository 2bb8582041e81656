#include "stability/spectral_norm.hpp"

#include <cmath>

#include <Eigen/Eigenvalues>

namespace ahat::detail {

double spectral_norm(const std::vector<double>& real, const std::vector<double>& imaginary,
                     int columns) {
  const Eigen::Index rows = std::ssize(real) / columns;
  Eigen::MatrixXcd transposed(columns, rows);
  transposed.real() = Eigen::MatrixXd::Map(real.data(), columns, rows);
  transposed.imag() = Eigen::MatrixXd::Map(imaginary.data(), columns, rows);
  const Eigen::MatrixXcd gram = transposed.adjoint().lazyProduct(transposed);
  const Eigen::Tridiagonalization<Eigen::MatrixXcd> reduced(gram);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(reduced.diagonal(), reduced.subDiagonal(), Eigen::EigenvaluesOnly);
  return std::sqrt(solver.eigenvalues().maxCoeff());
}

}  // namespace ahat::detail
