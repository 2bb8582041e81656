#include "field_norms.hpp"

#include <algorithm>
#include <cmath>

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

ConstTile planes_of(int field, ConstTile x, Scratch& scratch) {
  if (x.components == 1) return x;
  if (x.count == 1) return x.component(0, field);
  const Tile planes = scratch.tile({x.parts()}, x.count);
  for (int i = 0; i < x.count; ++i) copy(x.component(i, field), planes.field(i));
  return planes;
}

PerField field_norms1(const Layout& layout, const Fields& x) {
  PerField norms{};
  for (int c = 0; c < x.shape().components; ++c) {
    norms[c] = layout.sum([&](std::size_t tile) {
      Scratch scratch;
      return norm1(planes_of(c, x[tile], scratch));
    });
  }
  return norms;
}

void scale_fields(const PerField& factors, Tile x) {
  for (int k = 0; k < x.scalars().count; ++k)
    scale(factors[k % x.components], x.scalars().field(k));
}

PerField reciprocals(PerField sizes) {
  for (double& size : sizes) size = std::isnormal(size) ? 1 / size : 0;
  return sizes;
}

double relative_length(const PerField& norms, const PerField& sizes) {
  double length = 0;
  for (int c = 0; c < max_components; ++c) {
    if (!std::isfinite(norms[c])) return HUGE_VAL;
    if (std::isnormal(sizes[c])) length = std::hypot(length, norms[c] / sizes[c]);
  }
  return length;
}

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
  if (x.components == 1) return norms_[0].set(tile, x);
  for (int c = 0; c < x.components; ++c) {
    Scratch scratch;
    norms_[c].set(tile, planes_of(c, x, scratch));
  }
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
