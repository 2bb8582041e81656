#include "space.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace ahat::detail {

Space::Space(const Layout& layout, int dimension, FunctionRef<double(std::size_t, int)> coordinate)
    : layout_(layout), coordinates_(layout.tiles(), 1, dimension) {
  for (std::size_t tile = 0; tile < layout.tiles(); ++tile) {
    const std::size_t last = layout.points_in(tile) - 1;
    for (int axis = 0; axis < dimension; ++axis) {
      double* x = coordinates_[tile].field(axis).re;
      for (std::size_t j = 0; j < tile_points; ++j) {
        x[j] = coordinate(layout.point(tile, std::min(j, last)), axis);
      }
    }
  }
}

std::string Space::describe(std::size_t tile, std::size_t j) const {
  if (dimension() == 0) return fmt::format("index {}", layout_.point(tile, j));
  std::string text;
  for (int axis = 0; axis < dimension(); ++axis) {
    text += fmt::format("{}{} = {:g}", axis > 0 ? ", " : "", "xyz"[axis],
                        coordinates_[tile].field(axis).re[j]);
  }
  return text;
}

double Space::integral(const Fields& f) const {
  Fields ones(layout_.tiles(), 1, 1);
  for (std::size_t tile = 0; tile < ones.tiles(); ++tile) {
    std::fill_n(ones[tile].re, layout_.points_in(tile), 1.0);
  }
  return inner(ones, f);
}

double Space::squared_gradient(const Fields& u) const {
  Fields laplacian(u.tiles(), u.parts(), 1);
  shifted_solver({1.0, u.parts()}, 0)->apply(u, laplacian);
  return -inner(u, laplacian);
}

}  // namespace ahat::detail
