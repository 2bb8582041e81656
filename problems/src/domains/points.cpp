#include "domains/points.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail {

Points::Points(const Layout& layout, int dimension,
               FunctionRef<double(std::size_t, int)> coordinate)
    : layout_(layout), coordinates_(layout.tiles(), real_scalar, dimension) {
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
  if (dimension() == 0) return fmt::format("index {}", layout_.point(tile, j));
  std::string text;
  for (int axis = 0; axis < dimension(); ++axis) {
    text += fmt::format("{}{} = {:g}", axis > 0 ? ", " : "", "xyz"[axis],
                        coordinates_[tile].field(axis).re[j]);
  }
  return text;
}

void evaluate(const Points& points, const BlockFunction& f, std::size_t tile, const double* state,
              double t, Tile out) {
  std::array<const double*, max_arity> arguments{};
  int count = 0;
  if (state != nullptr) arguments[count++] = state;
  for (int axis = 0; axis < points.dimension(); ++axis) {
    arguments[count++] = points.coordinates()[tile].field(axis).re;
  }
  alignas(64) double time[tile_points];
  if (f.arity > count) std::fill_n(time, tile_points, t);
  arguments[count] = time;
  f.call(tile_points, arguments.data(), out.re, out.im);
}

void evaluate(const Points& points, const BlockFunction& f, std::span<const double> times,
              Fields& values) {
  points.layout().for_each_tile([&](std::size_t tile) {
    for (int i = 0; i < values.count(); ++i) {
      evaluate(points, f, tile, nullptr, times[i], values[tile].field(i));
    }
    points.layout().clear_padding(tile, values[tile]);
  });
}

void require_arity(const Points& points, const BlockFunction& f, int leading,
                   const std::string& name) {
  const int rest = f.arity - leading;
  if (rest == 0 || rest == points.dimension() || rest == points.dimension() + 1) return;
  throw InputError(name, fmt::format("the {} takes {} arguments: in {} dimensions it must take {}"
                                     "all the coordinates, and then perhaps the time",
                                     name, f.arity, points.dimension(),
                                     leading > 0 ? "the state, then perhaps " : ""));
}

}  // namespace ahat::detail
