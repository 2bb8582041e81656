#include "implicit/dense.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <numeric>
#include <utility>

namespace ahat::detail {
namespace {

/// One step of Gauss–Jordan inversion in place, with the pivot at (k, k).
template <class Number, class Multiply>
void exchange_pivot(Number* a, int n, int k, const Multiply& multiply) {
  Number* const pivot_row = a + k * n;
  const Number inverse = 1.0 / std::exchange(pivot_row[k], 1.0);
  for (int j = 0; j < n; ++j) pivot_row[j] = multiply(inverse, pivot_row[j]);
  for (int i = 0; i < n; ++i) {
    if (i == k || a[i * n + k] == 0.0) continue;
    const Number factor = std::exchange(a[i * n + k], 0.0);
    for (int j = 0; j < n; ++j) a[i * n + j] -= multiply(factor, pivot_row[j]);
  }
}

}  // namespace

void invert(std::complex<double>* a, int n) {
  const auto size = [&](int i, int k) {
    return std::abs(a[i * n + k].real()) + std::abs(a[i * n + k].imag());
  };
  std::array<int, max_components> pivots;
  for (int k = 0; k < n; ++k) {
    pivots[k] = k;
    for (int i = k + 1; i < n; ++i) {
      if (size(i, k) > size(pivots[k], k)) pivots[k] = i;
    }
    if (pivots[k] != k) std::swap_ranges(a + k * n, a + (k + 1) * n, a + pivots[k] * n);
    exchange_pivot(a, n, k, plain_product);
  }
  for (int k = n; k-- > 0;) {
    for (int i = 0; i < n && pivots[k] != k; ++i) std::swap(a[i * n + k], a[i * n + pivots[k]]);
  }
}

void invert_with_least_pivot(double* a, int n, double least, double* added) {
  std::bitset<2 * max_components> done;
  for (int step = 0; step < n; ++step) {
    int k = -1;
    for (int i = 0; i < n; ++i) {
      if (!done[i] && (k < 0 || a[i * n + i] > a[k * n + k])) k = i;
    }
    done[k] = true;
    added[k] = std::max(least - a[k * n + k], 0.0);
    if (added[k] > 0) a[k * n + k] = least;
    exchange_pivot(a, n, k, [](double x, double y) { return x * y; });
  }
}

/// The mean growth in a power iteration that has settled. A coupling often goes round in a cycle,
/// so the mean is over a multiple of all short periods.
double perron_root(const double* a, int n) {
  constexpr int iterations = 60;
  std::array<double, max_components> x;
  std::array<double, max_components> image{};
  x.fill(1);
  double logarithm = 0;
  for (int k = 0; k < 2 * iterations; ++k) {
    for (int i = 0; i < n; ++i)
      image[i] = std::inner_product(a + i * n, a + (i + 1) * n, x.data(), 0.0);
    const double growth = std::accumulate(image.begin(), image.end(), 0.0);
    if (!std::isnormal(growth)) return growth;
    for (int i = 0; i < n; ++i) x[i] = image[i] / growth;
    if (k >= iterations) logarithm += std::log(growth);
  }
  return std::exp(logarithm / iterations);
}

}  // namespace ahat::detail
