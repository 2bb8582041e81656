#include "operators/box/slab_points.hpp"

#include <algorithm>

namespace ahat::detail {
namespace {

/// The slices of a row. A reader prefetches those of the row that is a pencil further.
struct RowSlices {
  RowSlices(const BoxPlan& plan, Slabs from, std::size_t row)
      : here{from.first + plan.slice_of_row[row], from.slab_size},
        ahead{from.first + plan.slice_of_row[std::min(row + pencil_lines, plan.rows - 1)],
              from.slab_size} {}

  const Slice& read(std::size_t slab) const {
    prefetch(ahead[slab]);
    return here[slab];
  }

  Pencil here;
  Pencil ahead;
};

/// For rows of whole slices.
void read_slices(const BoxPlan& plan, Slabs from, std::size_t first_point, std::size_t points,
                 double* to) {
  for_lines([=, &plan](auto lines) {
    std::size_t row = first_point / plan.row_length;
    std::size_t s = first_point % plan.row_length / pencil_lines;
    for (std::size_t j = 0; j < points; ++row, s = 0) {
      const RowSlices slices(plan, from, row);
      for (; s < from.per_field && j < points; ++s, j += pencil_lines) {
        lines.load(slices.read(s)).store(to, to + tile_points, place_in_tiles(j) + lines.first);
      }
    }
  });
}

/// For one tile of other rows. Whole slices are copied, so the start of a row overwrites the
/// overrun of the row before.
void read_ragged(const BoxPlan& plan, Slabs from, std::size_t first_point, double* to) {
  dispatch([=, &plan]<int lanes>(Width<lanes> width) {
    alignas(64) double re[tile_points + 2 * pencil_lines];
    alignas(64) double im[tile_points + 2 * pencil_lines];
    const std::size_t overrun = from.per_field * pencil_lines - plan.row_length;
    const std::size_t column = first_point % plan.row_length;
    const std::size_t skipped = column % pencil_lines;
    std::size_t row = first_point / plan.row_length;
    for (std::size_t j = 0, s = column / pencil_lines; row < plan.rows; ++row, s = 0) {
      const RowSlices slices(plan, from, row);
      for (; s < from.per_field && j < skipped + tile_points; ++s, j += pencil_lines) {
        const Slice& slice = slices.read(s);
        unroll<pencil_lines / lanes>([&](auto part) {
          const At<lanes> at{part * lanes};
          store_unaligned(at(slice.re), re + j + at.offset);
          store_unaligned(at(slice.im), im + j + at.offset);
        });
      }
      if (s == from.per_field) j -= overrun;
      if (j >= skipped + tile_points) break;
    }
    for_packs(width, tile_points, [&](At<lanes> at) {
      at(to) = load_unaligned<lanes>(re + skipped + at.offset);
      at(to + tile_points) = load_unaligned<lanes>(im + skipped + at.offset);
    });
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
