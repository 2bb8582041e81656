#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "ahat/detail/linear_operator.hpp"

#include "operators/factors.hpp"

namespace ahat::detail {

/// The cycles of a wave in a period of each axis.
using Mode = std::array<std::size_t, 3>;

/// A run of places in one block. Both numbers are multiples of tile_points.
struct ModeRun {
  /// The factors of a run must stay in the first-level cache.
  static constexpr std::size_t longest = 8 * tile_points;

  std::size_t block;
  std::size_t first;
  std::size_t count;
};

/// The work space to take complex fields to their modes and back.
class ModeFilter {
 public:
  /// Gives the factors for some modes of a field, which it may write to `room`. Several threads may
  /// call it at once.
  using Factors = FunctionRef<ModeFactors(int field, const ModeRun& run, Tile room)>;

  virtual ~ModeFilter() = default;

  /// `fill` and `take` are those of Resolvent::solve. The result has the basis's normalisation.
  virtual void pass(int fields, TileVisitor fill, Factors factors, TileVisitor take) = 0;
};

/// The modes of a grid, in the order that its transforms give. They lie in blocks of equal size,
/// and a place that pads one repeats a mode.
class ModeBasis {
 public:
  virtual ~ModeBasis() = default;

  virtual std::size_t blocks() const = 0;
  virtual std::size_t block_size() const = 0;
  virtual Mode mode_at(std::size_t block, std::size_t place) const = 0;

  /// The factor by which the transforms, forward and then backward, multiply a field.
  virtual double normalisation() const = 0;

  /// In a pass, the ranks take their local ranges of the blocks of all fields in turn.
  virtual std::unique_ptr<ModeFilter> filter(int most_fields) const = 0;
};

}  // namespace ahat::detail
