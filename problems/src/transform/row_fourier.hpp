#pragma once

#include <cstddef>
#include <vector>

#include "transform/mixed_radix.hpp"

namespace ahat::detail {

/// The Fourier transform of a single line that lies in slices as it does in memory, with point
/// 8a + b in lane b of slice a. That is a pencil of eight lines of every eighth point. What remains
/// after their transform is a butterfly across the lanes, which takes one transposition where a
/// pencil of rows needs two.
class RowFourier {
 public:
  /// The butterflies across the lanes take a block of eight slices at a time.
  static constexpr std::size_t block_points = pencil_lines * pencil_lines;

  /// A filter asks for at most so many factors at once.
  static constexpr std::size_t most_factors = 8 * block_points;

  /// Gives the factors of `count` places from `first` on. Both are multiples of block_points.
  using FactorSource = FunctionRef<ModeFactors(std::size_t first, std::size_t count)>;

  static bool takes(std::size_t points) {
    return points % pencil_lines == 0 && MixedRadix::takes(points);
  }

  explicit RowFourier(std::size_t points);

  std::size_t slices() const { return along_.points(); }

  /// The points, rounded up to whole blocks.
  std::size_t places() const { return twiddles_.size() * pencil_lines; }

  /// The mode in lane place % 8 of slice place / 8. A place that pads a block repeats a mode.
  std::size_t mode_at(std::size_t place) const;

  /// Goes forward, multiplies the modes, and comes back, on `count` lines of places() points that
  /// follow one another. What pads a line is overwritten.
  void filter(Slice* points, std::size_t count, FactorSource factors) const;

  // Both take `count` lines of whole blocks, which follow one another in `points` and in `modes`,
  // and overwrite `points`. Forward and then backward multiplies a line by its length.
  void forward(Slice* points, std::size_t count, Pencil modes) const;
  void backward(Pencil modes, std::size_t count, Slice* points) const;

 private:
  /// The part of filter() that works across the lanes, on `length` slices from `first` on.
  template <bool last_stage>
  void filter_across(Slice* points, std::size_t first, std::size_t length,
                     FactorSource factors) const;

  MixedRadix along_;
  std::vector<Slice> twiddles_;
};

}  // namespace ahat::detail
