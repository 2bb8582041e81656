#pragma once

#include <cstddef>
#include <string>

#include "ahat/detail/fields.hpp"
#include "ahat/detail/layout.hpp"

namespace ahat::detail {

/// Points at which functions are evaluated, in tiles.
class Points {
 public:
  /// `coordinate(point, axis)` places them.
  Points(const Layout& layout, int dimension, FunctionRef<double(std::size_t, int)> coordinate,
         bool is_scattered = false);

  /// Whether they are the nodes of a mesh, and so need not share their coordinates.
  bool is_scattered() const { return is_scattered_; }

  const Layout& layout() const { return layout_; }

  /// One real field for each axis. Its padding repeats a point of the tile.
  const Fields& coordinates() const { return coordinates_; }
  int dimension() const { return coordinates_.count(); }

  /// Names place j of a tile for a message: "x = 0.5, y = 1".
  std::string describe(std::size_t tile, std::size_t j) const;

 private:
  Layout layout_;
  Fields coordinates_;
  bool is_scattered_;
};

}  // namespace ahat::detail
