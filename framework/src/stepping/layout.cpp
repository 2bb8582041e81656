#include "ahat/detail/layout.hpp"

namespace ahat::detail {

Layout::Layout(std::size_t points, std::size_t strands)
    : points_(points), advance_(tile_points / strands) {
  for (std::size_t j = 0; j < tile_points; ++j) {
    const std::size_t strand = j % strands;
    const std::size_t start = strand * (points / strands) + std::min(strand, points % strands);
    first_tile_[j] = start + j / strands;
  }
}

/// Calls each(part, place in the tile, index among the natural values).
template <class Visit>
void Layout::visit(std::size_t tile, int parts, const Visit& each) const {
  const std::size_t count = points_in(tile);
  for (int p = 0; p < parts; ++p) {
    for (std::size_t j = 0; j < count; ++j) each(p, j, point(tile, j) * parts + p);
  }
}

void Layout::scatter(const double* values, Fields& field) const {
  for (std::size_t tile = 0; tile < tiles(); ++tile) {
    const Tile to = field[tile];
    visit(tile, to.parts(), [&](int p, auto j, auto index) { to.part(p)[j] = values[index]; });
    clear_padding(tile, to);
  }
}

void Layout::gather(std::size_t tile, ConstTile field, double* values) const {
  visit(tile, field.parts(), [&](int p, auto j, auto index) { values[index] = field.part(p)[j]; });
}

void Layout::gather(const Fields& field, double* values) const {
  for (std::size_t tile = 0; tile < tiles(); ++tile) gather(tile, field[tile], values);
}

bool Layout::equal(const double* values, const Fields& field) const {
  bool differs = false;
  for (std::size_t tile = 0; tile < tiles() && !differs; ++tile) {
    const ConstTile x = field[tile];
    visit(tile, x.parts(),
          [&](int p, auto j, auto index) { differs |= x.part(p)[j] != values[index]; });
  }
  return !differs;
}

void Layout::clear_padding(std::size_t tile, Tile x) const {
  const std::size_t count = points_in(tile);
  if (count == tile_points) return;
  for (int p = 0; p < x.parts(); ++p) {
    for (int i = 0; i < x.count; ++i) {
      std::fill_n(x.field(i).part(p) + count, tile_points - count, 0.0);
    }
  }
}

}  // namespace ahat::detail
