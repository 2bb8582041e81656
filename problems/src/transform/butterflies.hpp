#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <type_traits>

#include "operators/packs.hpp"

// Short discrete Fourier transforms in registers: z_k ← Σ_j z_j exp(−2πi jk/n).

namespace ahat::detail {

template <std::size_t n>
using Radix = std::integral_constant<std::size_t, n>;

/// Exchanging the parts before and after a forward transform gives the backward transform.
template <class Z>
Z exchange_parts(const Z& z) {
  return {z.im, z.re};
}

template <class Z>
void butterfly(std::array<Z, 1>&) {}

template <class Z>
void butterfly(std::array<Z, 2>& z) {
  z = {z[0] + z[1], z[0] - z[1]};
}

template <class Z>
void butterfly(std::array<Z, 4>& z) {
  const Z even_sum = z[0] + z[2];
  const Z even_difference = z[0] - z[2];
  const Z odd_sum = z[1] + z[3];
  const Z odd_difference = times_i(z[1] - z[3]);
  z = {even_sum + odd_sum, even_difference - odd_difference, even_sum - odd_sum,
       even_difference + odd_difference};
}

template <class Z>
void butterfly(std::array<Z, 8>& z) {
  std::array even{z[0], z[2], z[4], z[6]};
  std::array odd{z[1], z[3], z[5], z[7]};
  butterfly(even);
  butterfly(odd);
  // √½ lies nearly halfway between these doubles. With either alone, every transform would change
  // the norm in the same direction.
  constexpr double root_half[] = {0x1.6a09e667f3bcdp-1, 0x1.6a09e667f3bccp-1};
  const Z first = root_half[0] * (odd[1] - times_i(odd[1]));
  const Z second = times_i(odd[2]);
  const Z third = root_half[1] * (odd[3] + times_i(odd[3]));
  z = {even[0] + odd[0], even[1] + first, even[2] - second, even[3] - third,
       even[0] - odd[0], even[1] - first, even[2] + second, even[3] + third};
}

/// For any odd length n: calls put(k, result) with the transform of get(j). Terms j and n − j pair
/// up, which leaves real factors, the parts of roots[j] = exp(−2πi j/n). `pairs` is room for n − 1.
template <class Length, class Z, class Get, class Put>
void odd_butterfly(Length n, const std::complex<double>* roots, Z* pairs, const Get& get,
                   const Put& put) {
  const std::size_t half = n / 2;
  const Z first = get(0);
  Z total = first;
#pragma GCC unroll 3
  for (std::size_t j = 1; j <= half; ++j) {
    const Z a = get(j);
    const Z b = get(n - j);
    pairs[2 * j - 2] = a + b;
    pairs[2 * j - 1] = a - b;
    total = total + (a + b);
  }
  put(0, total);
#pragma GCC unroll 3
  for (std::size_t k = 1; k <= half; ++k) {
    Z cosines = first + roots[k].real() * pairs[0];
    Z sines = roots[k].imag() * pairs[1];
    std::size_t angle = k;
#pragma GCC unroll 2
    for (std::size_t j = 1; j < half; ++j) {
      angle = angle + k < n ? angle + k : angle + k - n;
      cosines = cosines + roots[angle].real() * pairs[2 * j];
      sines = sines + roots[angle].imag() * pairs[2 * j + 1];
    }
    put(k, cosines + times_i(sines));
    put(n - k, cosines - times_i(sines));
  }
}

}  // namespace ahat::detail
