#include <algorithm>

#include <Eigen/Eigenvalues>

#include "implicit/dense.hpp"

namespace ahat::detail {

/// Moving the diagonal entries apart splits a Jordan block (Davies, "Approximate diagonalization").
bool diagonalise(const std::complex<double>* a, int n, Diagonalisation& result) {
  constexpr double worst_condition = 1e9;
  constexpr double rounded_zero = 1e-14;  // of the largest entry; its phase means nothing
  using Square = Eigen::Matrix<std::complex<double>, Eigen::Dynamic, Eigen::Dynamic,
                               Eigen::ColMajor, max_components, max_components>;
  const auto largest = [n](const std::complex<double>* entries) {
    double most = 0;
    for (int k = 0; k < n * n; ++k) {
      if (!(std::abs(entries[k]) <= most)) most = std::abs(entries[k]);
    }
    return most;
  };
  const double size = largest(a);
  Square moved(n, n);
  for (const double spread : {0.0, 1e-6, 1e-3, 0.1}) {
    for (int k = 0; k < n * n; ++k) moved(k / n, k % n) = a[k];
    for (int i = 0; i < n; ++i) moved(i, i) *= 1 + spread * i / n;
    const Eigen::ComplexEigenSolver<Square> solver(moved);
    if (solver.info() != Eigen::Success) continue;
    for (int k = 0; k < n * n; ++k) result.vectors[k] = solver.eigenvectors()(k / n, k % n);
    for (int i = 0; i < n; ++i) {
      const std::complex<double> value = solver.eigenvalues()[i];
      result.values[i] = std::abs(value) > rounded_zero * size ? value : 0;
    }
    result.inverse = result.vectors;
    invert(result.inverse.data(), n);
    const auto is_moderate = [](std::complex<double> x) { return std::abs(x) < worst_condition; };
    if (std::all_of(result.inverse.data(), result.inverse.data() + n * n, is_moderate)) return true;
  }
  return false;
}

}  // namespace ahat::detail
