#pragma once

#include <algorithm>
#include <cstddef>

#include "ahat/detail/dispatch.hpp"

namespace ahat::detail {

/// A line cut into strands that vector lanes walk side by side. Row r holds point r of each strand:
/// there are `rows` full rows, and then one with the last points of the `longer` first strands.
struct Strands {
  static constexpr std::size_t count = 8;
  static constexpr std::size_t rows_per_tile = tile_points / count;

  explicit Strands(std::size_t points) : rows(points / count), longer(points % count) {}

  std::size_t length(std::size_t strand) const { return rows + (strand < longer ? 1 : 0); }
  std::size_t first_point(std::size_t strand) const {
    return strand * rows + std::min(strand, longer);
  }

  /// Of a point: row · count + strand.
  std::size_t position(std::size_t point) const {
    std::size_t strand = 0;
    while (point >= length(strand)) point -= length(strand++);
    return point * count + strand;
  }

  std::size_t rows;
  std::size_t longer;
};

}  // namespace ahat::detail
