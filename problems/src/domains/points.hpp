#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "ahat/detail/block_function.hpp"
#include "ahat/detail/fields.hpp"
#include "ahat/detail/layout.hpp"

namespace ahat::detail {

/// Points at which functions are evaluated, in tiles.
class Points {
 public:
  /// `coordinate(point, axis)` places them.
  Points(const Layout& layout, int dimension, FunctionRef<double(std::size_t, int)> coordinate);

  const Layout& layout() const { return layout_; }

  /// One real field for each axis. Its padding repeats a point of the tile.
  const Fields& coordinates() const { return coordinates_; }
  int dimension() const { return coordinates_.count(); }

  /// Names place j of a tile for a message: "x = 0.5, y = 1".
  std::string describe(std::size_t tile, std::size_t j) const;

 private:
  Layout layout_;
  Fields coordinates_;
};

/// Calls f on one plane with the state, if there is one, then the coordinates, then the time.
void evaluate(const Points& points, const BlockFunction& f, std::size_t tile, const double* state,
              double t, Tile out);

/// Sets every field of `values` to f(x…, t_i). The padding is cleared.
void evaluate(const Points& points, const BlockFunction& f, std::span<const double> times,
              Fields& values);

/// Throws unless f takes `leading` arguments and then nothing, the coordinates, or those and t.
void require_arity(const Points& points, const BlockFunction& f, int leading,
                   const std::string& name);

}  // namespace ahat::detail
