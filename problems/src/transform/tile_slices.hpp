#pragma once

#include <array>
#include <cstddef>

#include "transform/pencil.hpp"

// A packed tile of one complex field takes the same room as the slices that hold its points in
// their order, so a line can change from one form to the other in place.

namespace ahat::detail {

inline constexpr std::size_t slices_per_tile = tile_points / pencil_lines;

inline double* as_tiles(Slice* x) { return reinterpret_cast<double*>(x); }

inline void tiles_to_slices(Slice* x, std::size_t tiles) {
  for_lines([=]<int lanes>(Lines<lanes> lines) {
    for (Slice* slices = x; slices < x + tiles * slices_per_tile; slices += slices_per_tile) {
      const double* const re = as_tiles(slices);
      std::array<ComplexPack<lanes>, slices_per_tile> z;
      unroll<slices_per_tile>([&](auto j) {
        z[j] = ComplexPack<lanes>::load(re, re + tile_points, j * pencil_lines + lines.first);
      });
      unroll<slices_per_tile>([&](auto j) { lines.store(z[j], slices[j]); });
    }
  });
}

inline void slices_to_tiles(Slice* x, std::size_t tiles) {
  for_lines([=]<int lanes>(Lines<lanes> lines) {
    for (Slice* slices = x; slices < x + tiles * slices_per_tile; slices += slices_per_tile) {
      double* const re = as_tiles(slices);
      std::array<ComplexPack<lanes>, slices_per_tile> z;
      unroll<slices_per_tile>([&](auto j) { z[j] = lines.load(slices[j]); });
      unroll<slices_per_tile>(
          [&](auto j) { z[j].store(re, re + tile_points, j * pencil_lines + lines.first); });
    }
  });
}

}  // namespace ahat::detail
