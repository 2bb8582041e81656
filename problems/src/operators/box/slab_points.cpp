#include "operators/box/slab_points.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace ahat::detail {
namespace {

/// For rows of whole slices.
void read_slices(const BoxPlan& plan, Slabs from, std::size_t first_point, std::size_t points,
                 double* to) {
  for_lines([=, slices = plan.slice_of_row.data(), last_row = plan.rows - 1](auto lines) {
    std::size_t row = first_point / pencil_lines / from.per_field;
    std::size_t s = first_point / pencil_lines % from.per_field;
    for (std::size_t j = 0; j < points; ++row, s = 0) {
      const Pencil here{from.first + slices[row], from.slab_size};
      const Pencil ahead{from.first + slices[std::min(row + pencil_lines, last_row)],
                         from.slab_size};
      for (; s < from.per_field && j < points; ++s, j += pencil_lines) {
        prefetch(ahead[s]);
        lines.load(here[s]).store(to, to + tile_points, place_in_tiles(j) + lines.first);
      }
    }
  });
}

/// For one tile of other rows. Whole slices are copied, so the start of a row overwrites the
/// overrun of the row before.
void read_ragged(const BoxPlan& plan, Slabs from, std::size_t first_point, double* to) {
  dispatch([&](auto) {
    std::array<double, tile_points + 2 * pencil_lines> re{};
    std::array<double, tile_points + 2 * pencil_lines> im{};
    std::size_t row = first_point / plan.row_length;
    const std::size_t skipped = first_point % plan.row_length % pencil_lines;
    std::size_t column = first_point % plan.row_length - skipped;
    for (std::size_t j = 0; j < skipped + tile_points && row < plan.rows;) {
      const Slice* const slab = from(0, column / pencil_lines);
      prefetch(slab[plan.slice_of_row[std::min(row + pencil_lines, plan.rows - 1)]]);
      const Slice& slice = slab[plan.slice_of_row[row]];
      std::memcpy(&re[j], slice.re, sizeof(slice.re));
      std::memcpy(&im[j], slice.im, sizeof(slice.im));
      j += std::min(pencil_lines, plan.row_length - column);
      column += pencil_lines;
      if (column < plan.row_length) continue;
      column = 0;
      ++row;
    }
    std::memcpy(to, &re[skipped], tile_points * sizeof(double));
    std::memcpy(to + tile_points, &im[skipped], tile_points * sizeof(double));
  });
}

}  // namespace

void visit_tiles(const BoxPlan& plan, Slabs from, std::size_t first, std::size_t count, double* to,
                 TileVisitor visit) {
  const std::size_t first_point = first * tile_points;
  const std::size_t points =
      std::min(count * tile_points, plan.rows * plan.row_length - first_point);
  if (plan.row_length % pencil_lines == 0) {
    read_slices(plan, from, first_point, points, to);
  } else {
    for (std::size_t j = 0; j < points; j += tile_points) {
      read_ragged(plan, from, first_point + j, to + place_in_tiles(j));
    }
  }
  for (std::size_t j = points; j < count * tile_points; ++j) {
    to[place_in_tiles(j)] = to[place_in_tiles(j) + tile_points] = 0;
  }
  for (std::size_t t = 0; t < count; ++t) {
    visit(first + t, packed_tile(to + t * complex_tile_size, complex_scalar, 1));
  }
}

}  // namespace ahat::detail
