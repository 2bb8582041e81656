#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "l-shape/l_shape.hpp"

namespace ahat::benchmarks {

/// The mesh of the workload lshape: the example's triangles, graded only within 0.1 of the corner.
/// A packet that starts on the uniform part has next to nothing in the finest modes.
inline l_shape::Elements refined_l_shape() {
  constexpr int cells = 60;
  constexpr double graded_rings = 6;
  constexpr double grading = 1.6;

  // The unknowns go row by row: those with y ≤ 0 end at x = 0, and the others at x = 1.
  constexpr int short_row = cells - 1;
  constexpr int long_row = 2 * cells - 1;
  Eigen::MatrixXd coordinates(cells * short_row + short_row * long_row, 2);
  const auto node = [&](int i, int j) {
    const int ring = std::max(std::abs(i), std::abs(j));
    const double shrink = std::pow(std::min(1.0, ring / graded_rings), grading - 1);
    l_shape::Node result{Eigen::Vector2d(i, j) / cells * shrink};
    if (ring == cells || (i >= 0 && j <= 0)) return result;
    const int below = (std::min(j, 1) + short_row) * short_row + std::max(j - 1, 0) * long_row;
    result.unknown = below + i + short_row;
    coordinates.row(result.unknown) = result.position;
    return result;
  };

  l_shape::Assembly assembly;
  for (int j = -cells; j < cells; ++j) {
    for (int i = -cells; i < (j < 0 ? 0 : cells); ++i) {
      const int from = (i < 0) == (j < 0) ? i : i + 1;  // the diagonal points at the corner
      const int to = 2 * i + 1 - from;
      assembly.add({node(from, j), node(to, j), node(to, j + 1)});
      assembly.add({node(from, j), node(from, j + 1), node(to, j + 1)});
    }
  }
  l_shape::Elements elements = assembly.finish(coordinates);
  elements.stiffness.prune(1.0, 1e-12);  // a square's diagonal couples nothing
  return elements;
}

}  // namespace ahat::benchmarks
