#pragma once

#include <array>

#include "operators/packs.hpp"

namespace ahat::detail {

/// exp(i angle), with an error of about ε (1 + |angle|) and a modulus within about ε of 1.
///
/// The angle is reduced by quarter turns as Cody and Waite do, which leaves at most π/4 for
/// Taylor's series.
template <int lanes>
ComplexPack<lanes> unit_phase(Pack<lanes> angle) {
  using Bits = typename Registers<lanes>::Bits;
  constexpr double rounder = 0x1.8p52;  // A sum with this has its integer part in the last bits.
  constexpr double quarter_turn[] = {0x1.921fb544p0, 0x1.0b4611a626331p-34};
  const Pack<lanes> shifted = angle * 0x1.45f306dc9c883p-1 + rounder;
  const Pack<lanes> turns = shifted - rounder;
  const Pack<lanes> r = (angle - turns * quarter_turn[0]) - turns * quarter_turn[1];

  // The coefficients (−1)^⌊k/2⌋/k! of both series.
  constexpr int degree = 16;
  constexpr auto taylor = [] {
    std::array<double, degree + 1> c{1};
    for (int k = 1; k <= degree; ++k) c[k] = c[k - 1] / (k % 2 == 0 ? -k : k);
    return c;
  }();
  const Pack<lanes> square = r * r;
  Pack<lanes> even = square * taylor[degree] + taylor[degree - 2];
  Pack<lanes> odd = square * taylor[degree - 1] + taylor[degree - 3];
  unroll<degree / 2 - 1>([&](int k) { even = even * square + taylor[degree - 4 - 2 * k]; });
  unroll<degree / 2 - 3>([&](int k) { odd = odd * square + taylor[degree - 5 - 2 * k]; });
  odd = r + r * square * odd;

  const auto quadrant = reinterpret_cast<Bits>(shifted);
  const auto is_odd = (quadrant & 1) != 0;
  const auto negated = [](Pack<lanes> x, Bits if_bit_1) {
    return reinterpret_cast<Pack<lanes>>(reinterpret_cast<Bits>(x) ^ ((if_bit_1 & 2) << 62));
  };
  return {negated(is_odd ? odd : even, quadrant + 1), negated(is_odd ? even : odd, quadrant)};
}

}  // namespace ahat::detail
