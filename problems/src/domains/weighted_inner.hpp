#pragma once

#include "ahat/detail/layout.hpp"
#include "ahat/detail/simd.hpp"

namespace ahat::detail {

/// The real part of the sum of weights · conj(a) b. The real field `weights` has one component, or
/// as many as the others.
inline double weighted_inner(const Layout& layout, const Fields& weights, const Fields& a,
                             const Fields& b) {
  return layout.sum([&](std::size_t tile) {
    const ConstTile w = weights[tile];
    double sum = 0;
    for (int k = 0; k < a.parts() * a[tile].scalars().count; ++k) {
      sum +=
          sum_packs(tile_points,
                    [w = w.component(0, k % w.components).re, x = a[tile].re + k * tile_points,
                     y = b[tile].re + k * tile_points](auto at) { return at(w) * at(x) * at(y); });
    }
    return sum;
  });
}

}  // namespace ahat::detail
