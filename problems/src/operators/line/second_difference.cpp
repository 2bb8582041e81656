#include "operators/line/second_difference.hpp"

#include <algorithm>

#include "domains/geometry.hpp"
#include "operators/line/strands.hpp"
#include "operators/packs.hpp"

namespace ahat::detail {
namespace {

constexpr std::ptrdiff_t row_size = Strands::count;
constexpr std::ptrdiff_t tile_rows = Strands::rows_per_tile;
constexpr std::size_t halo_size = longest_reach * row_size;

/// One part of one field.
struct Plane {
  const Fields& fields;
  int field;
  int part;

  const double* at(std::size_t position) const {
    return fields[position / tile_points].field(field).part(part) + position % tile_points;
  }
};

/// Copies a tile of a plane to `body`, between the `reach` rows before it and those after it. A
/// strand continues into its neighbours, and the line by its boundary conditions.
void load_with_halo(const Axis& axis, std::ptrdiff_t reach, const Plane& plane, std::size_t tile,
                    double* body) {
  const Strands strands(axis.points);
  const std::size_t start = tile * tile_points;
  std::copy_n(plane.at(start), tile_points, body);
  if (tile > 0) std::copy_n(plane.at(start - halo_size), halo_size, body - halo_size);
  if (tile + 1 < plane.fields.tiles()) {
    std::copy_n(plane.at(start + tile_points), halo_size, body + tile_points);
  }
  const auto first_row = static_cast<std::ptrdiff_t>(tile) * tile_rows;
  if (tile > 0 && first_row + tile_rows + reach <= axis.points / row_size) return;

  for (std::ptrdiff_t s = 0; s < std::min(row_size, axis.points); ++s) {
    const auto continue_to = [&](std::ptrdiff_t row) {
      if (row < first_row - reach || row >= first_row + tile_rows + reach) return;
      const auto first_point = static_cast<std::ptrdiff_t>(strands.first_point(s));
      const auto [point, sign] = image(axis, first_point + row);
      body[(row - first_row) * row_size + s] = sign * *plane.at(strands.position(point));
    };
    for (std::ptrdiff_t d = 0; d < reach; ++d) {
      continue_to(-1 - d);
      continue_to(static_cast<std::ptrdiff_t>(strands.length(s)) + d);
    }
  }
}

}  // namespace

void second_difference(const Layout& layout, const Axis& axis, Scheme scheme,
                       std::complex<double> q, const Fields& in, Fields& out) {
  const std::span<const double> weights = stencil_weights(scheme);
  alignas(64) double window[tile_points + 2 * halo_size] = {};
  double* const u = window + halo_size;
  const auto difference = [u](auto at, std::ptrdiff_t d) {
    return (at(u + d * row_size) - at(u)) + (at(u - d * row_size) - at(u));
  };
  for (std::size_t tile = 0; tile < layout.tiles(); ++tile) {
    dispatch([&](auto width) {
      for (int p = 0; p < in.parts(); ++p) {
        for (int i = 0; i < in.count(); ++i) {
          load_with_halo(axis, std::ssize(weights), {in, i, p}, tile, u);
          double* const y = out[tile].field(i).part(p);
          for_packs(width, tile_points,
                    [=, w = weights[0]](auto at) { at(y) = w * difference(at, 1); });
          if (weights.size() == 1) continue;
          for_packs(width, tile_points,
                    [=, w = weights[1]](auto at) { at(y) += w * difference(at, 2); });
        }
      }
    });
    scale(q, out[tile]);
    layout.clear_padding(tile, out[tile]);
  }
}

}  // namespace ahat::detail
