#include "box/stencil.hpp"

#include <algorithm>

#include "grid/complex_packs.hpp"

namespace ahat::detail {

/// One part of one field.
struct Stencil::Plane {
  const double* tile(std::size_t t) const { return first + t * tile_size; }
  double operator[](std::size_t point) const {
    return tile(point / tile_points)[point % tile_points];
  }

  const double* first;
  std::size_t tile_size;
};

Stencil::Stencil(const Layout& layout, const std::vector<Axis>& axes, Scheme scheme)
    : layout_(layout) {
  std::size_t stride = layout.points();
  for (const Axis& axis : axes) {
    stride /= axis.points;
    const double h = spacing(axis);
    std::ptrdiff_t d = 0;
    for (const double weight : stencil_weights(scheme)) {
      ++d;
      differences_.push_back({weight / (h * h), arm(axis, stride, d), arm(axis, stride, -d)});
    }
  }
}

Stencil::Arm Stencil::arm(const Axis& axis, std::size_t stride, std::ptrdiff_t distance) {
  const auto step = static_cast<std::ptrdiff_t>(stride);
  Arm arm{stride, stride * axis.points, distance * step, {}};
  for (std::ptrdiff_t depth = 0; depth < std::min(std::abs(distance), axis.points); ++depth) {
    const std::ptrdiff_t j = distance < 0 ? depth : axis.points - 1 - depth;
    const auto [index, sign] = image(axis, j + distance);
    arm.edges.push_back({j * stride, (static_cast<std::ptrdiff_t>(index) - j) * step, sign});
  }
  return arm;
}

/// Sets to[j] to the neighbour of the tile's point j. It also spoils a tile's length on each side.
template <int lanes>
void Stencil::load_neighbours(Width<lanes> width, const Arm& arm, const Plane& plane,
                              std::size_t tile, double* to) const {
  const std::size_t first = tile * tile_points;
  const std::size_t from = first + arm.shift + tile_points;  // wraps round if far below zero
  for (std::size_t half = 0; half < 2; ++half) {
    const std::size_t source = from / tile_points + half - 1;
    if (source >= layout_.tiles()) continue;
    for_packs(width, tile_points,
              [x = plane.tile(source), y = to + half * tile_points - from % tile_points](auto at) {
                store_unaligned(at(x), y + at.offset);
              });
  }

  const std::size_t end = first + layout_.points_in(tile);
  for (std::size_t base = first - first % arm.period; base < end; base += arm.period) {
    for (const auto [start, shift, sign] : arm.edges) {
      const std::size_t last = std::min(base + start + arm.stride, end);
      for (std::size_t point = std::max(base + start, first); point < last; ++point) {
        to[point - first] = sign * plane[point + shift];
      }
    }
  }
}

void Stencil::apply(std::complex<double> coefficient, const Fields& in, Fields& out) const {
  const int planes = in.parts() * in.count();
  layout_.for_each_tile([&](std::size_t tile) {
    dispatch([&](auto width) {
      alignas(64) double room[5 * tile_points];
      double* const ahead = room + tile_points;
      double* const behind = room + 3 * tile_points;
      for (int p = 0; p < planes; ++p) {
        const Plane plane{in[0].re + p * tile_points, planes * tile_points};
        const double* const u = plane.tile(tile);
        double* const sum = out[tile].re + p * tile_points;
        for_packs(width, tile_points, [=]<int lanes>(At<lanes> at) { at(sum) = Pack<lanes>{}; });
        for (const Difference& difference : differences_) {
          load_neighbours(width, difference.ahead, plane, tile, ahead);
          load_neighbours(width, difference.behind, plane, tile, behind);
          for_packs(width, tile_points, [=, weight = difference.weight](auto at) {
            at(sum) += weight * ((at(ahead) - at(u)) + (at(behind) - at(u)));
          });
        }
      }
    });
    scale(coefficient, out[tile]);
    layout_.clear_padding(tile, out[tile]);
  });
}

}  // namespace ahat::detail
