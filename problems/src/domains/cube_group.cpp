#include "domains/cube_group.hpp"

#include <bit>

namespace ahat::detail {

SignedPermutation SignedPermutation::power(std::size_t exponent) const {
  SignedPermutation result;
  for (std::size_t k = 0; k < exponent; ++k) {
    for (int a = 0; a < 3; ++a) {
      result.reversed[a] = result.reversed[a] != reversed[result.from[a]];
      result.from[a] = from[result.from[a]];
    }
  }
  return result;
}

std::vector<CubeSymmetry> cube_group(int dimension) {
  std::vector<CubeSymmetry> group;
  const unsigned reflections = 1U << dimension;
  const auto reversed = [](unsigned axes) {
    return std::array{(axes & 1U) != 0, (axes & 2U) != 0, (axes & 4U) != 0};
  };
  const auto add_with_reflections = [&](std::array<int, 3> from, int level, std::size_t order) {
    for (unsigned axes = 0; axes < reflections; ++axes) {
      group.push_back({{from, reversed(axes)}, level, order});
    }
  };

  for (unsigned axes = 1; axes < reflections; ++axes) {
    group.push_back({{{0, 1, 2}, reversed(axes)}, static_cast<int>(std::bit_width(axes)), 2});
  }
  if (dimension == 3) {
    add_with_reflections({1, 2, 0}, 4, 3);  // the other cycles are the squares of these
    add_with_reflections({2, 1, 0}, 5, 2);
    add_with_reflections({0, 2, 1}, 5, 2);
  }
  if (dimension >= 2) add_with_reflections({1, 0, 2}, 5, 2);
  return group;
}

}  // namespace ahat::detail
