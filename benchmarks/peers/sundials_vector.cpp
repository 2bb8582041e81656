#include "sundials_vector.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>

namespace ahat::peers {
namespace {

/// z = f(x, y), entry by entry.
template <class F>
void map_entries(N_Vector x, N_Vector y, N_Vector z, F f) {
  In a = data_of(x), b = data_of(y);
  Out c = data_of(z);
  const long n = NV_LENGTH_S(x);
  SIMD_FOR(i, n) c[i] = f(a[i], b[i]);
}

template <class F>
void map_entries(N_Vector x, N_Vector z, F f) {
  map_entries(x, x, z, [=](double a, double) { return f(a); });
}

template <class F>
double sum_entries(N_Vector x, N_Vector y, F f) {
  In a = data_of(x), b = data_of(y);
  double sum = 0;
  for (long i = 0, n = NV_LENGTH_S(x); i < n; ++i) sum += f(a[i], b[i]);
  return sum;
}

N_Vector clone_aligned(N_Vector x) {
  N_Vector clone = N_VCloneEmpty_Serial(x);
  NV_OWN_DATA_S(clone) = SUNTRUE;
  NV_DATA_S(clone) = static_cast<Out>(std::aligned_alloc(64, (NV_LENGTH_S(x) + 7) / 8 * 64));
  return clone;
}

double weighted_rms_norm(N_Vector x, N_Vector weights) {
  const double sum = sum_entries(x, weights, [](double a, double w) { return a * w * a * w; });
  return std::sqrt(sum / static_cast<double>(NV_LENGTH_S(x)));
}

double max_norm(N_Vector x) {
  In a = data_of(x);
  double largest = 0;
  for (long i = 0, n = NV_LENGTH_S(x); i < n; ++i) largest = std::max(largest, std::abs(a[i]));
  return largest;
}

/// A block at a time, so that z is written once.
int linear_combination(int count, double* weights, N_Vector* vectors, N_Vector z) {
  constexpr long block = 256;
  for (long first = 0, n = NV_LENGTH_S(z); first < n; first += block) {
    const long size = std::min(n - first, block);
    alignas(64) double sum[block] = {};
    for (int k = 0; k < count; ++k) {
      In x = data_of(vectors[k]) + first;
      const double weight = weights[k];
      if (weight == 0) continue;
      SIMD_FOR(j, size) sum[j] += weight * x[j];
    }
    std::copy_n(sum, size, data_of(z) + first);
  }
  return 0;
}

}  // namespace

void use_fast_kernels(N_Vector vector) {
  using V = N_Vector;
  auto& ops = *vector->ops;
  ops.nvclone = clone_aligned;
  ops.nvwrmsnorm = weighted_rms_norm;
  ops.nvmaxnorm = max_norm;
  ops.nvlinearcombination = linear_combination;
  ops.nvconst = [](double c, V z) { std::fill_n(data_of(z), NV_LENGTH_S(z), c); };
  ops.nvlinearsum = [](double a, V x, double b, V y, V z) {
    map_entries(x, y, z, [=](double p, double q) { return a * p + b * q; });
  };
  ops.nvprod = [](V x, V y, V z) { map_entries(x, y, z, std::multiplies<>()); };
  ops.nvdiv = [](V x, V y, V z) { map_entries(x, y, z, std::divides<>()); };
  ops.nvscale = [](double c, V x, V z) { map_entries(x, z, [=](double p) { return c * p; }); };
  ops.nvabs = [](V x, V z) { map_entries(x, z, [](double p) { return std::abs(p); }); };
  ops.nvinv = [](V x, V z) { map_entries(x, z, [](double p) { return 1 / p; }); };
  ops.nvaddconst = [](V x, double b, V z) { map_entries(x, z, [=](double p) { return p + b; }); };
  ops.nvdotprod = [](V x, V y) { return sum_entries(x, y, std::multiplies<>()); };
  ops.nvscaleaddmulti = [](int count, double* c, V x, V* y, V* z) {
    for (int k = 0; k < count; ++k) N_VLinearSum(c[k], x, 1, y[k], z[k]);
    return 0;
  };
}

}  // namespace ahat::peers
