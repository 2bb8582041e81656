#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "ahat/vector.hpp"

#include "operators/volumes/padded_box.hpp"

namespace ahat::detail {

/// A real symmetric matrix K on a PaddedBox. Its row for a cell is the heat that leaves the cell:
///
///     (K x)_p = sinks_p x_p + Σ link (x_p − x_neighbour).
struct Conductances {
  explicit Conductances(const PaddedBox& box) : sinks(box.length()) {
    for (int axis = 0; axis < 3; ++axis)
      links[axis].resize(box.stride(axis) > 0 ? box.length() : 0);
  }

  /// To the next cell along each axis, with their ghosts filled. They are 0 at a wall.
  std::array<std::vector<double>, 3> links;
  std::vector<double> sinks;  ///< to the walls
};

/// The rows of such a matrix. An axis without neighbours adds nothing, so one loop serves all
/// boxes.
class StiffnessRows {
 public:
  StiffnessRows(const PaddedBox& box, const Conductances& K) : sinks_(K.sinks.data()) {
    for (int axis = 0; axis < 3; ++axis) {
      strides_[axis] = box.stride(axis);
      links_[axis] = strides_[axis] > 0 ? K.links[axis].data() : sinks_;
      counts_[axis] = strides_[axis] > 0 ? 1 : 0;
    }
  }

  /// x has its ghosts filled. Differences of neighbours are exact for a smooth x.
  double times(const double* x, std::size_t p) const {
    const auto along = [&](int a) {
      const std::size_t s = strides_[a];
      return links_[a][p] * (x[p] - x[p + s]) + links_[a][p - s] * (x[p] - x[p - s]);
    };
    return sinks_[p] * x[p] + along(0) + along(1) + along(2);
  }

  double diagonal(std::size_t p) const {
    const auto along = [&](int a) {
      return counts_[a] * (links_[a][p] + links_[a][p - strides_[a]]);
    };
    return sinks_[p] + along(0) + along(1) + along(2);
  }

 private:
  const double* sinks_;
  std::array<const double*, 3> links_{};
  std::array<std::size_t, 3> strides_{};
  std::array<double, 3> counts_{};
};

/// The matrices M and K of a ConservativeOperator on a grid.
struct CellMatrices {
  PaddedBox box;
  std::vector<double> capacities;
  std::vector<Conductances> parts;  ///< the real part of K, and the imaginary part if it has one

  Complex link(int axis, std::size_t p) const {
    if (box.stride(axis) == 0) return 0;
    return {parts[0].links[axis][p], parts.size() > 1 ? parts[1].links[axis][p] : 0};
  }

  Complex sink(std::size_t p) const {
    return {parts[0].sinks[p], parts.size() > 1 ? parts[1].sinks[p] : 0};
  }
};

/// out[p] = value(p) for so many p from `first` on. `value` must not read any other place of `out`.
template <class Value>
void set_row(double* __restrict out, std::size_t first, std::size_t count, const Value value) {
  for (std::size_t p = first; p < first + count; ++p) out[p] = value(p);
}

}  // namespace ahat::detail
