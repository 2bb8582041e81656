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
  static bool takes(std::size_t points) {
    return points % (pencil_lines * pencil_lines) == 0 && MixedRadix::takes(points);
  }

  explicit RowFourier(std::size_t points);

  std::size_t slices() const { return along_.points(); }

  /// The mode in lane place % 8 of slice place / 8.
  std::size_t mode_at(std::size_t place) const;

  // Both take `count` lines, which follow one another in `points` and in `modes`, and overwrite
  // `points`. Forward and then backward multiplies a line by its length.
  void forward(Slice* points, std::size_t count, Pencil modes) const;
  void backward(Pencil modes, std::size_t count, Slice* points) const;

 private:
  MixedRadix along_;
  std::vector<Slice> twiddles_;
};

}  // namespace ahat::detail
