#pragma once

#include "ahat/detail/fields.hpp"

// A real operator takes two real fields through one complex transform.

namespace ahat::detail {

inline int count_pairs(const Fields& x) { return x.parts() == 2 ? x.count() : (x.count() + 1) / 2; }

/// A complex field, or two real ones as its parts. A last real field without a partner stays real.
template <class Double>
BasicTile<Double> pair_at(BasicTile<Double> tile, int pair) {
  if (tile.parts() == 2) return tile.field(pair);
  Double* const first = tile.field(2 * pair).re;
  return {first, 2 * pair + 1 < tile.count ? first + tile_points : nullptr, 1};
}

}  // namespace ahat::detail
