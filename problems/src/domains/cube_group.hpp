#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace ahat::detail {

/// The map y_a = ±x_from[a], about a centre.
struct SignedPermutation {
  std::array<int, 3> from{0, 1, 2};
  std::array<bool, 3> reversed{};

  SignedPermutation power(std::size_t exponent) const;
};

/// A map, with its level and order as Symmetry defines them.
struct CubeSymmetry {
  SignedPermutation map;
  int level;
  std::size_t order;
};

/// The symmetries of a segment, a square or a cube, but for the identity. The levels count from 1:
/// the reflections up to each axis, then the cycles of three axes, and then the exchanges of two.
std::vector<CubeSymmetry> cube_group(int dimension);

}  // namespace ahat::detail
