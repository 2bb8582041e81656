#include "control/field_norms.hpp"

#include <algorithm>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {
namespace {

double largest_distance(ConstTile x, ConstTile y) {
  double most = 0;
  for (int p = 0; p < x.parts(); ++p) {
    most = std::max(most, largest_pack(tile_points, [x = x.part(p), y = y.part(p)](auto at) {
                      return magnitude(at(x) - at(y));
                    }));
  }
  return most;
}

}  // namespace

PerField FieldNorms::of(const Fields& x) {
  layout_.for_each_tile([&](std::size_t tile) { set(tile, x[tile]); });
  return total();
}

PerField FieldNorms::of_difference(const Fields& x, const Fields& y) {
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile difference = scratch.like(x[tile]);
    copy(x[tile], difference);
    add(-1, y[tile], difference);
    set(tile, difference);
  });
  return total();
}

void FieldNorms::set(std::size_t tile, ConstTile x) {
  for (int c = 0; c < x.components; ++c) norms_[c].set(tile, x.component(0, c));
}

PerField FieldNorms::total() const {
  PerField totals{};
  std::ranges::transform(norms_, totals.begin(), &TiledNorm::total);
  return totals;
}

double field_peak(const Layout& layout, int field, const Fields& x) {
  return layout.largest([&](std::size_t tile) {
    return largest_distance(x[tile].component(0, field), zero_tile({x.parts()}, 1));
  });
}

double field_peak(const Layout& layout, int field, const Fields& x, const Fields& y) {
  return layout.largest([&](std::size_t tile) {
    return largest_distance(x[tile].component(0, field), y[tile].component(0, field));
  });
}

}  // namespace ahat::detail
