#pragma once

#include <algorithm>
#include <cmath>

#include "arrays.hpp"

namespace ahat::peers {

/// Calls use(j, cos, sin) of angle(j) for each j < n. The loops are apart because the compiler
/// would merge cos and sin into a call that it cannot vectorise.
template <class Angle, class Use>
void for_each_phase(long n, Angle angle, Use use) {
  constexpr long block = 256;
  alignas(64) double angles[block], cosines[block], sines[block];
  for (long first = 0; first < n; first += block) {
    const long count = std::min(n - first, block);
    SIMD_FOR(j, count) angles[j] = angle(first + j);
    SIMD_FOR(j, count) cosines[j] = std::cos(angles[j]);
    SIMD_FOR(j, count) sines[j] = std::sin(angles[j]);
    SIMD_FOR(j, count) use(first + j, cosines[j], sines[j]);
  }
}

}  // namespace ahat::peers
