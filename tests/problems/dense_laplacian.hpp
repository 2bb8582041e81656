#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "ahat/grid.hpp"

namespace ahat::testing {

using Matrix = Eigen::MatrixXd;

using std::numbers::pi;

inline Matrix second_difference(Index n, Boundary boundary) {
  Matrix D = -2 * Matrix::Identity(n, n);
  for (Index j = 1; j < n; ++j) D(j - 1, j) = D(j, j - 1) = 1;
  if (boundary == Boundary::dirichlet) return D;
  const bool periodic = boundary == Boundary::periodic;
  D(0, periodic ? n - 1 : 0) += 1;
  D(n - 1, periodic ? 0 : n - 1) += 1;
  return D;
}

/// h² times the second derivative of the interpolant. It is a sum over all the waves on a circle,
/// of which a wall keeps the odd or the even part.
inline Matrix spectral_derivative(Index n, Boundary boundary) {
  const Index period = std::array{2 * n + 2, 2 * n, n}[static_cast<int>(boundary)];
  const double turn = 2 * pi / static_cast<double>(period);
  Eigen::VectorXd kernel = Eigen::VectorXd::Zero(period);
  for (Index d = 0; d < period; ++d) {
    for (Index k = 0; k < period; ++k) {
      const double wave_number = turn * static_cast<double>(std::min(k, period - k));
      kernel[d] -= wave_number * wave_number * std::cos(turn * static_cast<double>(k * d % period));
    }
  }
  Matrix D(n, n);
  for (Index i = 0; i < n; ++i) {
    for (Index j = 0; j < n; ++j) {
      D(i, j) = kernel[std::abs(i - j)];
      if (boundary == Boundary::dirichlet) D(i, j) -= kernel[i + j + 2];
      if (boundary == Boundary::neumann) D(i, j) += kernel[i + j + 1];
    }
  }
  return D / static_cast<double>(period);
}

class DenseLaplacian {
 public:
  explicit DenseLaplacian(const Grid& grid) {
    for (int a = 0; a < grid.dimension(); ++a) {
      const auto [interval, n, boundary] = grid.axes()[a];
      Matrix D = grid.scheme() == Scheme::spectral ? spectral_derivative(n, boundary)
                                                   : second_difference(n, boundary);
      if (grid.scheme() == Scheme::fd4) {
        D -= D.unaryExpr([](double v) { return v / 12; }).lazyProduct(D).eval();
      }
      along_.emplace_back(D / (grid.spacing(a) * grid.spacing(a)));
      norm_ += pi * pi / (grid.spacing(a) * grid.spacing(a));
    }
  }

  /// A bound.
  double norm() const { return norm_; }

  Vector<Complex> operator()(const Vector<Complex>& u) const {
    Vector<Complex> result = Vector<Complex>::Zero(u.size());
    Index stride = u.size();
    for (const Matrix& D : along_) {
      stride /= D.rows();
      for (Index point = 0; point < u.size(); ++point) {
        const Index i = point / stride % D.rows();
        for (Index j = 0; j < D.rows(); ++j) result[point] += D(j, i) * u[point + (j - i) * stride];
      }
    }
    return result;
  }

 private:
  std::vector<Matrix> along_;
  double norm_ = 0;
};

}  // namespace ahat::testing
