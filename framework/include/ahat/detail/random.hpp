#pragma once

#include <cstdint>

namespace ahat::detail {

/// Number `index` of a stream of the generator SplitMix64 (Steele, Lea and Flood, "Fast splittable
/// pseudorandom number generators").
constexpr std::uint64_t random_bits(std::uint64_t stream, std::uint64_t index) {
  std::uint64_t z = stream + (index + 1) * 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/// The same, as a number in [0, 1).
constexpr double random_fraction(std::uint64_t stream, std::uint64_t index) {
  return static_cast<double>(random_bits(stream, index) >> 11) * 0x1p-53;
}

}  // namespace ahat::detail
