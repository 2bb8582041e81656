#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace ahat::detail::formula {

/// The index of a double in ascending order. Bisection on it reaches neighbours in 64 halvings.
using Ordinal = std::int64_t;

/// The neighbour of 0. Smaller numbers are passed over, because their low powers underflow.
inline constexpr double least_nonzero = 0x1p-200;

/// Larger numbers count as this one, so that a difference of ordinals cannot overflow.
inline constexpr double greatest_ordered = 0x1p500;

inline constexpr Ordinal ordinal_offset = std::bit_cast<Ordinal>(least_nonzero) - 1;

inline Ordinal ordinal_of(double value) {
  const auto bits = std::bit_cast<Ordinal>(std::min(std::abs(value), greatest_ordered));
  const Ordinal place = std::max<Ordinal>(bits - ordinal_offset, 0);
  return value < 0 ? -place : place;
}

inline double value_of(Ordinal place) {
  if (place == 0) return 0;
  const auto magnitude = std::bit_cast<double>(std::abs(place) + ordinal_offset);
  return place < 0 ? -magnitude : magnitude;
}

}  // namespace ahat::detail::formula
