#include "domains/points.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace ahat::detail {

Points::Points(const Layout& layout, int dimension,
               FunctionRef<double(std::size_t, int)> coordinate, bool is_scattered)
    : layout_(layout),
      coordinates_(layout.tiles(), real_scalar, dimension),
      is_scattered_(is_scattered) {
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

std::string Points::describe(std::size_t tile, std::size_t j) const {
  if (dimension() == 0)
    return fmt::format("index {}", layout_.local_range().first + layout_.point(tile, j));
  std::string text;
  for (int axis = 0; axis < dimension(); ++axis) {
    text += fmt::format("{}{} = {:g}", axis > 0 ? ", " : "", "xyz"[axis],
                        coordinates_[tile].field(axis).re[j]);
  }
  return text;
}

}  // namespace ahat::detail
