#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "ahat/detail/dispatch.hpp"

namespace ahat::detail {

template <int lanes>
struct Registers {
  // GCC drops the attribute from an alias declaration.
  // NOLINTBEGIN(modernize-use-using)
  typedef double Doubles __attribute__((vector_size(8 * lanes)));
  typedef std::int64_t Bits __attribute__((vector_size(8 * lanes)));
  // NOLINTEND(modernize-use-using)
};

/// A vector register of doubles.
template <int lanes>
using Pack = typename Registers<lanes>::Doubles;

template <class P>
P magnitude(P x) {
  using Bits = typename Registers<sizeof(P) / 8>::Bits;
  return reinterpret_cast<P>(reinterpret_cast<Bits>(x) & INT64_MAX);
}

template <class P>
P larger(P x, P y) {
  return x > y ? x : y;
}

template <class P>
P positive_part(P x) {
  return larger(x, P{});
}

/// Adds the lanes by halves, since a serial chain of additions would dominate a tile's sum.
template <class P>
double lane_sum(P x) {
  if constexpr (sizeof(P) == 2 * sizeof(double)) {
    return x[0] + x[1];
  } else {
    Pack<sizeof(P) / 16> halves[2];
    std::memcpy(halves, &x, sizeof(P));
    return lane_sum(halves[0] + halves[1]);
  }
}

/// A position in arrays that are aligned like a Pack: at(x) is the Pack at x[offset].
template <int lanes>
struct At {
  std::size_t offset;

  // The analyser cannot tell that kernels take imaginary parts only from complex tiles.
  // NOLINTBEGIN(clang-analyzer-core.uninitialized.UndefReturn)
  Pack<lanes>& operator()(double* x) const { return *reinterpret_cast<Pack<lanes>*>(x + offset); }
  const Pack<lanes>& operator()(const double* x) const {
    return *reinterpret_cast<const Pack<lanes>*>(x + offset);
  }
  // NOLINTEND(clang-analyzer-core.uninitialized.UndefReturn)
};

/// Calls body(at) for each Pack of `size` doubles, which must be a multiple of tile_points.
template <int lanes, class Body>
void for_packs(Width<lanes>, std::size_t size, const Body& body) {
  for (std::size_t tile = 0; tile < size; tile += tile_points) {
#pragma GCC unroll 8
    for (std::size_t j = 0; j < tile_points; j += lanes) body(At<lanes>{tile + j});
  }
}

/// The same, outside a dispatched kernel.
template <class Body>
void for_packs(std::size_t size, const Body& body) {
  dispatch([&](auto width) { for_packs(width, size, body); });
}

/// The sum over all lanes and Packs of term(at), for a multiple of tile_points.
template <class Term>
double sum_packs(std::size_t size, const Term& term) {
  return dispatch([&]<int lanes>(Width<lanes>) {
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization)
    const Term own = term;  // which no store can alias, so it stays in registers
    Pack<lanes> sums[4] = {};
    for (std::size_t j = 0; j < size; j += 4 * lanes) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) sums[k] += own(At<lanes>{j + k * lanes});
    }
    return lane_sum((sums[0] + sums[1]) + (sums[2] + sums[3]));
  });
}

/// The largest over all lanes and Packs of term(at).
template <class Term>
double largest_pack(std::size_t size, const Term& term) {
  return dispatch([&]<int lanes>(Width<lanes>) {
    Pack<lanes> most = term(At<lanes>{0});
    for (std::size_t j = lanes; j < size; j += lanes) most = larger(most, term(At<lanes>{j}));
    double largest = most[0];
    for (int lane = 1; lane < lanes; ++lane) largest = most[lane] > largest ? most[lane] : largest;
    return largest;
  });
}

/// Complex numbers in lanes, with the two parts in a register each.
template <int lanes>
struct ComplexPack {
  Pack<lanes> re{};
  Pack<lanes> im{};

  static ComplexPack load(const double* re, const double* im, std::size_t offset) {
    const At<lanes> at{offset};
    return {at(re), at(im)};
  }

  void store(double* to_re, double* to_im, std::size_t offset) const {
    const At<lanes> at{offset};
    at(to_re) = re;
    at(to_im) = im;
  }

  friend ComplexPack operator*(std::complex<double> a, const ComplexPack& x) {
    return {a.real() * x.re - a.imag() * x.im, a.real() * x.im + a.imag() * x.re};
  }

  /// a x + y, as four fused operations.
  friend ComplexPack multiply_add(std::complex<double> a, const ComplexPack& x,
                                  const ComplexPack& y) {
    return {(y.re + a.real() * x.re) - a.imag() * x.im, (y.im + a.real() * x.im) + a.imag() * x.re};
  }
};

}  // namespace ahat::detail
