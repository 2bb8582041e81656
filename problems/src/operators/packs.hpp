#pragma once

#include <complex>
#include <cstddef>
#include <cstring>

#include "ahat/detail/simd.hpp"

// What the grids' kernels need of vector registers, beyond simd.hpp.

namespace ahat::detail {

template <int lanes>
ComplexPack<lanes> operator+(const ComplexPack<lanes>& a, const ComplexPack<lanes>& b) {
  return {a.re + b.re, a.im + b.im};
}

template <int lanes>
ComplexPack<lanes> operator-(const ComplexPack<lanes>& a, const ComplexPack<lanes>& b) {
  return {a.re - b.re, a.im - b.im};
}

template <int lanes>
ComplexPack<lanes> operator*(double a, const ComplexPack<lanes>& x) {
  return {a * x.re, a * x.im};
}

template <int lanes>
ComplexPack<lanes> operator*(const ComplexPack<lanes>& a, const ComplexPack<lanes>& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/// a x + y, as four fused operations.
template <int lanes>
ComplexPack<lanes> multiply_add(const ComplexPack<lanes>& a, const ComplexPack<lanes>& x,
                                const ComplexPack<lanes>& y) {
  return {(y.re + a.re * x.re) - a.im * x.im, (y.im + a.re * x.im) + a.im * x.re};
}

template <int lanes>
ComplexPack<lanes> times_i(const ComplexPack<lanes>& x) {
  return {-x.im, x.re};
}

/// A Pack from, and to, an address with no alignment.
template <int lanes>
Pack<lanes> load_unaligned(const double* from) {
  Pack<lanes> x;
  std::memcpy(&x, from, sizeof(x));
  return x;
}

template <class P>
void store_unaligned(P x, double* to) {
  std::memcpy(to, &x, sizeof(x));
}

/// Calls body(j) for each j < n in an unrolled loop, so that an array indexed by j can live in
/// registers.
template <std::size_t n, class Body>
void unroll(const Body& body) {
#pragma GCC unroll 64
  for (std::size_t j = 0; j != n; ++j) body(j);
}

}  // namespace ahat::detail
