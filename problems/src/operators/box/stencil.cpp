#include "operators/box/stencil.hpp"

#include <algorithm>
#include <array>

#include "domains/geometry.hpp"
#include "operators/packs.hpp"

namespace ahat::detail {

Stencil::Stencil(const Layout& layout, const std::vector<Axis>& axes, Scheme scheme)
    : layout_(layout) {
  if (layout.ranks().size() > 1) halo_.emplace(layout, axes[0], stencil_weights(scheme).size());
  std::size_t stride = layout.points();
  for (const Axis& axis : axes) {
    const LocalRange own =
        (&axis == axes.data() ? layout.ranks() : Ranks::alone()).local_range(axis.points);
    stride /= own.count;
    const double h = spacing(axis);
    std::ptrdiff_t d = 0;
    for (const double weight : stencil_weights(scheme)) {
      ++d;
      arms_.push_back(arm(axis, own, stride, d, weight / (h * h)));
      arms_.push_back(arm(axis, own, stride, -d, weight / (h * h)));
    }
  }
}

Stencil::Arm Stencil::arm(const Axis& axis, LocalRange own, std::size_t stride,
                          std::ptrdiff_t distance, double weight) {
  const auto step = static_cast<std::ptrdiff_t>(stride);
  const auto points = static_cast<std::ptrdiff_t>(own.count);
  Arm arm{weight, stride, stride * points, distance * step, {}};
  for (std::ptrdiff_t depth = 0; depth < std::min(std::abs(distance), points); ++depth) {
    const std::ptrdiff_t j = distance < 0 ? depth : points - 1 - depth;
    if (own.is_all()) {
      const auto [index, sign] = image(axis, j + distance);
      arm.edges.push_back({j * stride, (static_cast<std::ptrdiff_t>(index) - j) * step, sign});
    } else {
      arm.edges.push_back({.start = j * stride, .halo_layer = j + distance});
    }
  }
  return arm;
}

/// Gathers the neighbours of the tile that starts at point `first`, `phase` points into a period of
/// the arm. They lie somewhere in `window`, which has a Pack more than a tile.
template <int lanes>
const double* Stencil::neighbours(const Arm& arm, const Plane& plane, std::size_t first,
                                  std::size_t phase, double* window) const {
  const std::size_t from = first + arm.shift;  // wraps round below zero, and is then out of range
  const auto tile_at = [&](std::size_t point) {
    return &plane[std::min(point / tile_points, layout_.tiles() - 1) * tile_points];
  };
  const double* const lower = tile_at(from);
  const double* const upper = tile_at(from + tile_points);
  const std::size_t aligned = from % tile_points - from % lanes;
  unroll<tile_points / lanes + 1>([&](std::size_t pack) {
    const std::size_t j = aligned + pack * lanes;
    At<lanes>{pack * lanes}(window) = At<lanes>{j % tile_points}(j < tile_points ? lower : upper);
  });

  double* const to = window + from % lanes;
  const std::size_t end = std::min(first + tile_points, layout_.points());
  for (std::size_t base = first - phase; base < end; base += arm.period) {
    for (const auto& [start, shift, sign, halo_layer] : arm.edges) {
      const std::size_t last = std::min(base + start + arm.stride, end);
      const double* const layer = halo_layer ? halo_->layer(*halo_layer, plane.number) : nullptr;
      for (std::size_t point = std::max(base + start, first); point < last; ++point) {
        to[point - first] = layer != nullptr ? layer[point - start] : sign * plane[point + shift];
      }
    }
  }
  return to;
}

template <int lanes>
void Stencil::laplacian(const Fields& in, std::size_t tile, Tile out) const {
  constexpr std::size_t most_arms = 2 * longest_reach * max_axes;
  const std::size_t first = tile * tile_points;
  std::array<std::size_t, most_arms> phases;
  for (std::size_t a = 0; a < arms_.size(); a += 2)
    phases[a] = phases[a + 1] = first % arms_[a].period;

  alignas(64) double windows[most_arms][tile_points + lanes];
  std::array<const double*, most_arms> around;
  const std::size_t tile_size = in.parts() * in[0].size();
  for (std::size_t offset = 0; offset < tile_size; offset += tile_points) {
    const Plane plane(in, offset / tile_points);
    for (std::size_t a = 0; a < arms_.size(); ++a) {
      around[a] = neighbours<lanes>(arms_[a], plane, first, phases[a], windows[a]);
    }
    std::array<Pack<lanes>, tile_points / lanes> sum{};
    for (std::size_t a = 0; a < arms_.size(); a += 2) {
      for_packs(Width<lanes>{}, tile_points, [&](auto at) {
        const Pack<lanes> u = at(&plane[first]);
        sum[at.offset / lanes] +=
            arms_[a].weight * ((load_unaligned<lanes>(around[a] + at.offset) - u) +
                               (load_unaligned<lanes>(around[a + 1] + at.offset) - u));
      });
    }
    for_packs(Width<lanes>{}, tile_points,
              [&](auto at) { at(out.re + offset) = sum[at.offset / lanes]; });
  }
}

void Stencil::apply(std::complex<double> coefficient, const Fields& in, Fields& out) {
  if (halo_) halo_->fetch(in);
  layout_.for_each_tile([&](std::size_t tile) {
    dispatch([&]<int lanes>(Width<lanes>) { laplacian<lanes>(in, tile, out[tile]); });
    scale(coefficient, out[tile]);
    layout_.clear_padding(tile, out[tile]);
  });
}

}  // namespace ahat::detail
