#pragma once

#include <cstddef>

#include "operators/box/box_plan.hpp"
#include "operators/box/rows.hpp"

namespace ahat::detail {

/// The doubles in a packed tile of one complex field.
inline constexpr std::size_t complex_tile_size = 2 * tile_points;

/// Where the real part of point j lies in such tiles, if they follow one another.
inline std::size_t place_in_tiles(std::size_t j) { return j + j / tile_points * tile_points; }

/// For slabs that hold the points of one field, and not modes: copies `count` tiles from `first` on
/// to packed tiles that follow one another, with zeros in the padding, and hands each to the
/// visitor.
void visit_tiles(const BoxPlan& plan, Slabs from, std::size_t first, std::size_t count, double* to,
                 TileVisitor visit);

}  // namespace ahat::detail
