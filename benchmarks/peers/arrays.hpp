#pragma once

#include <complex>
#include <vector>

#include <boost/align/aligned_allocator.hpp>

/// A loop over 0 ≤ index < count whose iterations are independent, even where arrays overlap.
// NOLINTNEXTLINE(bugprone-macro-parentheses): `index` is declared here
#define SIMD_FOR(index, count) _Pragma("omp simd") for (long index = 0; index < (count); ++index)

namespace ahat::peers {

using Complex = std::complex<double>;

template <class T>
using Array = std::vector<T, boost::alignment::aligned_allocator<T, 64>>;

/// A complex field has its real and imaginary parts interleaved.
using Reals = Array<double>;
using In = const double*;
using Out = double*;

template <class T>
long length(const Array<T>& array) {
  return static_cast<long>(array.size());
}

inline Complex* as_complex(Out values) { return reinterpret_cast<Complex*>(values); }
inline const Complex* as_complex(In values) { return reinterpret_cast<const Complex*>(values); }

inline double square(double x) { return x * x; }
inline double inverse(double x) { return 1 / x; }

/// The eigenvalues on a product of two grids, from those on each.
inline Reals outer_sum(const Reals& slow, const Reals& fast) {
  const long n = length(fast);
  Reals sums(slow.size() * fast.size());
  for (long i = 0; i < length(slow); ++i) {
    SIMD_FOR(j, n) sums[i * n + j] = slow[i] + fast[j];
  }
  return sums;
}

/// z = w x for n complex numbers, in place or not.
inline void multiply(long n, In w, In x, Out z) {
  SIMD_FOR(j, n) {
    const double a = w[2 * j], b = w[2 * j + 1], re = x[2 * j], im = x[2 * j + 1];
    z[2 * j] = a * re - b * im;
    z[2 * j + 1] = a * im + b * re;
  }
}

}  // namespace ahat::peers
