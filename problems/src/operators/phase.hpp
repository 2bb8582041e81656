#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "operators/packs.hpp"

// exp(i angle), with an error of about ε (1 + |angle|) and a modulus within about ε of 1. Each
// operation is done for several Packs in turn, since one alone would wait for its own results.

namespace ahat::detail {

/// Divides by a normalisation. A rounded reciprocal would change the norm the same way at every
/// substep, so its error is kept.
struct Reciprocal {
  explicit Reciprocal(double divisor)
      : rounded(1 / divisor), rest(std::fma(-rounded, divisor, 1) * rounded) {}

  template <int lanes>
  ComplexPack<lanes> operator*(const ComplexPack<lanes>& z) const {
    return rounded * z + rest * z;
  }

  double rounded;
  double rest;
};

/// For angles up to π/4. The polynomials are Taylor's, economised by Chebyshev's to within 1e-17.
template <int lanes, std::size_t n>
std::array<ComplexPack<lanes>, n> small_phases(const std::array<Pack<lanes>, n>& angles) {
  constexpr std::array cosine{-0x1.907d59f9a83a9p-37, 0x1.1eeb68849bde6p-29,
                              -0x1.27e4fa177b0a2p-22, 0x1.a01a019f4e685p-16,
                              -0x1.6c16c16c16966p-10, 0x1.5555555555555p-5};
  constexpr std::array sine{0x1.5e0ad1acf4caep-33,  -0x1.ae600a3cf07a9p-26, 0x1.71de3795cfca3p-19,
                            -0x1.a01a019e831ecp-13, 0x1.1111111110bb0p-7,   -0x1.5555555555555p-3};
  std::array<Pack<lanes>, n> square;
  std::array<ComplexPack<lanes>, n> z;
  unroll<n>([&](auto i) {
    square[i] = angles[i] * angles[i];
    z[i] = {square[i] * cosine[0] + cosine[1], square[i] * sine[0] + sine[1]};
  });
  unroll<sine.size() - 2>([&](auto k) {
    unroll<n>([&](auto i) {
      z[i] = {z[i].re * square[i] + cosine[k + 2], z[i].im * square[i] + sine[k + 2]};
    });
  });
  unroll<n>([&](auto i) {
    z[i] = {(z[i].re * square[i] - 0.5) * square[i] + 1,
            angles[i] + angles[i] * square[i] * z[i].im};
  });
  return z;
}

/// For any angles. They are reduced by quarter turns as Cody and Waite do.
template <int lanes, std::size_t n>
std::array<ComplexPack<lanes>, n> unit_phases(std::array<Pack<lanes>, n> angles) {
  using Bits = typename Registers<lanes>::Bits;
  constexpr double rounder = 0x1.8p52;  // A sum with this has its integer part in the last bits.
  constexpr double quarter_turn[] = {0x1.921fb544p0, 0x1.0b4611a626331p-34};
  std::array<Pack<lanes>, n> shifted;
  unroll<n>([&](auto i) { shifted[i] = angles[i] * 0x1.45f306dc9c883p-1 + rounder; });
  unroll<n>([&](auto i) {
    const Pack<lanes> turns = shifted[i] - rounder;
    angles[i] = (angles[i] - turns * quarter_turn[0]) - turns * quarter_turn[1];
  });
  std::array<ComplexPack<lanes>, n> z = small_phases<lanes>(angles);
  const auto negated = [](Pack<lanes> x, Bits if_bit_1) {
    const Bits sign = (if_bit_1 << 62) & INT64_MIN;
    return reinterpret_cast<Pack<lanes>>(reinterpret_cast<Bits>(x) ^ sign);
  };
  unroll<n>([&](auto i) {
    const auto quadrant = reinterpret_cast<Bits>(shifted[i]);
    const auto is_odd = (quadrant & 1) != 0;
    z[i] = {negated(is_odd ? z[i].im : z[i].re, quadrant + 1),
            negated(is_odd ? z[i].re : z[i].im, quadrant)};
  });
  return z;
}

/// Calls use(at, exp(i angle(at))) for each Pack of `size` doubles, a multiple of tile_points.
template <int lanes, class Angle, class Use>
void for_phases(Width<lanes>, std::size_t size, const Angle& angle, const Use& use) {
  constexpr std::size_t n = lanes == 8 ? 4 : 2;  // as many as the registers hold
  constexpr double small = 0.785;                // just below π/4
  for (std::size_t first = 0; first < size; first += n * lanes) {
    std::array<Pack<lanes>, n> angles;
    Pack<lanes> largest = Pack<lanes>{} + small;
    unroll<n>([&](auto i) {
      angles[i] = angle(At<lanes>{first + i * lanes});
      largest = larger(magnitude(angles[i]), largest);
    });
    const auto use_all = [&](const std::array<ComplexPack<lanes>, n>& z) {
      unroll<n>([&](auto i) { use(At<lanes>{first + i * lanes}, z[i]); });
    };
    lane_sum(largest - small) == 0 ? use_all(small_phases<lanes>(angles))
                                   : use_all(unit_phases<lanes>(angles));
  }
}

}  // namespace ahat::detail
