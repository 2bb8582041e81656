#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "ahat/detail/function_analysis.hpp"

#include "formula/enclosure.hpp"

namespace ahat::detail::formula {

/// The state at one point during a step, as a polynomial in τ, which runs from −1 to 1.
struct PointPath {
  std::array<double, 3> position;
  std::array<double, max_stages + 1> coefficients;  ///< of rising powers
  double negligible;                                ///< a smaller change of the state is noise
  interval::Range range;                            ///< over the whole step
};

/// Some points of a tile, with their states during a step. Like a LatticeBlock, it is bounded as a
/// whole and halved where that is too coarse.
class PathBlock {
 public:
  using Storage = std::array<PointPath, tile_points>;

  /// Holds the points whose state changes by more than its noise.
  PathBlock(const StateSamples& samples, Storage& storage);

  double count(Variables /*variables*/) const { return static_cast<double>(points_.size()); }
  std::array<PathBlock, 2> halves(Variables variables) const;

  /// Sets the variables of an enclosure to these points, with their states at these times.
  void place(Enclosure& enclosure, interval::Range times) const;

  /// Whether the state of its one point changes by no more than its noise.
  bool is_at_rest(interval::Range times) const;

 private:
  interval::Range states(interval::Range times) const;

  std::span<const PointPath> points_;
  std::size_t degree_;
  double t_;
  double h_;
};

}  // namespace ahat::detail::formula
