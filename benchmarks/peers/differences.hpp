#pragma once

#include <cmath>
#include <numbers>

#include "arrays.hpp"

namespace ahat::peers {

/// The eigenvalues of `weight` times the second difference on n points with zero ends.
inline Reals difference_eigenvalues(int n, double weight) {
  Reals eigenvalues(n);
  SIMD_FOR(k, n) {
    const double angle = std::numbers::pi * static_cast<int>(k + 1) / (2 * (n + 1));
    eigenvalues[k] = -4 * weight * square(std::sin(angle));
  }
  return eigenvalues;
}

/// f = weight · (second difference of y) + extra(j), with zero ends and neighbours `stride` apart.
template <int stride, class Extra>
void second_difference(long size, double weight, In y, Out f, Extra extra) {
  for (long j = 0, k = size - stride; j < stride; ++j, ++k) {
    f[j] = weight * (y[j + stride] - 2 * y[j]) + extra(j);
    f[k] = weight * (y[k - stride] - 2 * y[k]) + extra(k);
  }
#pragma omp simd
  for (long j = stride; j < size - stride; ++j) {
    f[j] = weight * (y[j - stride] - 2 * y[j] + y[j + stride]) + extra(j);
  }
}

inline constexpr auto nothing_extra = [](long) { return 0.0; };

}  // namespace ahat::peers
