#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "ahat/grid.hpp"

namespace ahat::testing {

inline constexpr std::array boundaries{Boundary::dirichlet, Boundary::neumann, Boundary::periodic};
inline constexpr std::array schemes{Scheme::fd2, Scheme::fd4, Scheme::spectral};

inline std::string name_of(Scheme scheme) {
  return std::array{"fd2", "fd4", "spectral"}[static_cast<int>(scheme)];
}

/// Such as "fd4_dirichlet7_periodic8".
inline std::string name_of(const std::vector<Axis>& axes, Scheme scheme) {
  std::string name = name_of(scheme);
  for (const Axis& axis : axes) {
    name += std::array{"_dirichlet", "_neumann", "_periodic"}[static_cast<int>(axis.boundary)];
    name += std::to_string(axis.points);
  }
  return name;
}

/// The box of this shape with every choice of boundaries. The sides differ in length.
inline std::vector<std::vector<Axis>> boxes_of(const std::vector<Index>& shape) {
  std::vector<std::vector<Axis>> boxes{{}};
  for (const Index points : shape) {
    std::vector<std::vector<Axis>> longer;
    for (const auto& box : boxes) {
      for (const Boundary boundary : boundaries) {
        const double length = 1 + 0.25 * static_cast<double>(box.size());
        longer.push_back(box);
        longer.back().push_back({{-0.5, length - 0.5}, points, boundary});
      }
    }
    boxes = longer;
  }
  return boxes;
}

}  // namespace ahat::testing
