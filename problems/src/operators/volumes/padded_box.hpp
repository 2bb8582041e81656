#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "ahat/detail/layout.hpp"
#include "ahat/detail/parallel.hpp"

namespace ahat::detail {

/// One rank's cells of a box, in C order, with a layer of ghost cells at both ends of each axis
/// that has neighbours. A line has only the last axis, and a rectangle the first and the last.
class PaddedBox {
 public:
  using Indices = std::array<std::size_t, 3>;

  /// The ranks divide the first axis, and `sizes` are this rank's. It uses up to so many threads.
  PaddedBox(Indices sizes, std::array<bool, 3> periodic, const Ranks& ranks, int threads);

  const Indices& sizes() const { return sizes_; }
  const std::array<bool, 3>& periodic() const { return periodic_; }
  const Ranks& ranks() const { return tiles_.ranks(); }

  /// Cuts an array into tiles, with its ghosts.
  const Layout& tiles() const { return tiles_; }

  /// Of an array, in whole tiles.
  std::size_t length() const { return tiles_.tiles() * tile_points; }

  /// The distance to the next cell along an axis. It is 0 if there is only one.
  std::size_t stride(int axis) const { return strides_[axis]; }

  std::size_t index(const Indices& cell) const {
    return (cell[0] + 1) * strides_[0] + (cell[1] + 1) * strides_[1] + (cell[2] + 1) * strides_[2];
  }

  /// The cell that is the nth in C order.
  Indices cell(std::size_t n) const {
    return {n / sizes_[2] / sizes_[1], n / sizes_[2] % sizes_[1], n % sizes_[2]};
  }

  /// Copies the neighbours on other ranks and across periodic ends into the ghosts. The ghosts at a
  /// wall stay as they are. All ranks call it together.
  void fill_ghosts(double* values) const;

  /// Calls work(its first cell) for each row along the last axis, on several threads.
  template <class Work>
  void for_rows(const Work& work) const {
    parallel_for(sizes_[0] * sizes_[1], tiles_.threads(), [&](std::size_t row, int) {
      work(Indices{row / sizes_[1], row % sizes_[1], 0});
    });
  }

  /// Calls work(cell) for each, in C order.
  template <class Work>
  void for_cells(const Work& work) const {
    for (Indices at{}; at[0] < sizes_[0]; ++at[0]) {
      for (at[1] = 0; at[1] < sizes_[1]; ++at[1]) {
        for (at[2] = 0; at[2] < sizes_[2]; ++at[2]) work(at);
      }
    }
  }

  /// Calls move(place, index, count) for the runs that make up a tile of points in C order.
  template <class Move>
  void for_runs(std::size_t tile, std::size_t points, const Move& move) const {
    for (std::size_t place = 0; place < points;) {
      const Indices first = cell(tile * tile_points + place);
      const std::size_t count = std::min(points - place, sizes_[2] - first[2]);
      move(place, index(first), count);
      place += count;
    }
  }

 private:
  /// Sets the strides, and returns the length that they need.
  std::size_t lay_out(const Ranks& ranks);

  void exchange_layers(double* values) const;

  Indices sizes_;
  std::array<bool, 3> periodic_;
  Indices strides_{};
  Layout tiles_;
};

}  // namespace ahat::detail
