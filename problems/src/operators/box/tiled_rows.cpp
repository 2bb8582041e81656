#include "operators/box/tiled_rows.hpp"

#include <algorithm>

#include "ahat/detail/parallel.hpp"

#include "operators/box/slab_points.hpp"
#include "transform/tile_slices.hpp"

namespace ahat::detail {
namespace {

/// Short rows are filtered in batches of up to this many points, which share the cost of the calls.
constexpr std::size_t batch_points = 512;

/// Calls move(Pack in the tile, Pack in the slices) for all of a tile, whose fields lie `pitch`
/// slices apart.
template <class Move>
void pair_packs(Tile tile, Slice* slices, std::size_t pitch, const Move& move) {
  for_lines([=]<int lanes>(Lines<lanes> lines) {
    const At<lanes> at{lines.first};
    for (int k = 0; k < tile.count; ++k) {
      const Tile field = tile.field(k);
      Slice* const x = slices + k * pitch;
      unroll<slices_per_tile>([&](auto j) {
        move(at(field.re + j * pencil_lines), at(x[j].re));
        move(at(field.im + j * pencil_lines), at(x[j].im));
      });
    }
  });
}

/// Prefetches one tile's part of a row of each field, while the caller works on that tile.
void prefetch_part(Pencil modes, int fields, std::size_t tile) {
  const std::size_t count = fields * slices_per_tile;
  for (std::size_t j = tile * count; j < (tile + 1) * count; ++j) prefetch(modes[j]);
}

}  // namespace

TiledRows::TiledRows(const Layout& layout, const BoxPlan& plan, int most_fields)
    : plan_(plan),
      tiles_per_row_(plan.row_length / tile_points),
      batch_(std::max<std::size_t>(batch_points / plan.row_length, 1)),
      rows_(layout.threads()) {
  for (Slices& row : rows_) row = Slices(std::max<std::size_t>(most_fields, batch_) * plan.slabs);
}

Pencil TiledRows::modes_of(std::size_t row, Slabs slabs) const {
  return {slabs.first + plan_.slice_of_row[row], slabs.slab_size};
}

void TiledRows::forward(TileVisitor fill, Slabs to) {
  parallel_for(plan_.rows, static_cast<int>(rows_.size()), [&](std::size_t row, int thread) {
    Slice* const x = rows_[thread].data();
    Scratch scratch;
    const Tile values = scratch.tile(complex_scalar, to.fields);
    for (std::size_t t = 0; t < tiles_per_row_; ++t) {
      prefetch_part(modes_of(row, to), to.fields, t);
      fill(row * tiles_per_row_ + t, values);
      pair_packs(values, x + t * slices_per_tile, plan_.slabs,
                 [](const auto& tile, auto& slice) { slice = tile; });
    }
    plan_.row_fourier->forward(x, to.fields, modes_of(row, to));
  });
}

void TiledRows::filter(std::optional<RowKernel> before, TileVisitor change, RowKernel after,
                       Slabs slabs) {
  const std::size_t batches = (plan_.rows + batch_ - 1) / batch_;
  parallel_for(batches, static_cast<int>(rows_.size()), [&](std::size_t batch, int thread) {
    const std::size_t first = batch * batch_;
    const std::size_t count = std::min(batch_, plan_.rows - first);
    Slice* const x = rows_[thread].data();
    const std::size_t first_tile = first * tiles_per_row_;
    const std::size_t tiles = count * tiles_per_row_;
    const auto pair_slices = [&](const auto& move) {
      for_lines([=, slices = &plan_.slice_of_row[first]](auto lines) {
        for (std::size_t i = 0; i < count; ++i) {
          Slice* const row = x + i * slabs.per_field;
          const Pencil held{slabs.first + slices[i], slabs.slab_size};
          for (std::size_t s = 0; s < slabs.per_field; ++s) move(lines, row[s], held[s]);
        }
      });
    };
    if (before) {
      pair_slices([](auto lines, Slice& own, Slice& held) { lines.store(lines.load(held), own); });
      (*before)(first, count, x, nullptr);
      slices_to_tiles(x, tiles);
      for (std::size_t t = 0; t < tiles; ++t) {
        change(first_tile + t, packed_tile(as_tiles(x + t * slices_per_tile), complex_scalar, 1));
      }
    } else {
      visit_tiles(plan_, slabs, first_tile, tiles, as_tiles(x), change);
    }
    tiles_to_slices(x, tiles);
    after(first, count, x, nullptr);
    pair_slices([](auto lines, Slice& own, Slice& held) { lines.store(lines.load(own), held); });
  });
}

void TiledRows::backward(Slabs from, TileVisitor take) {
  parallel_for(plan_.rows, static_cast<int>(rows_.size()), [&](std::size_t row, int thread) {
    Slice* const x = rows_[thread].data();
    plan_.row_fourier->backward(modes_of(row, from), from.fields, x);
    Scratch scratch;
    const Tile values = scratch.tile(complex_scalar, from.fields);
    for (std::size_t t = 0; t < tiles_per_row_; ++t) {
      pair_packs(values, x + t * slices_per_tile, plan_.slabs,
                 [](auto& tile, const auto& slice) { tile = slice; });
      prefetch_part(modes_of(std::min(row + 1, plan_.rows - 1), from), from.fields, t);
      take(row * tiles_per_row_ + t, values);
    }
  });
}

}  // namespace ahat::detail
