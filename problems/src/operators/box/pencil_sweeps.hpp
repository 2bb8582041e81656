#pragma once

#include <cstddef>

#include "operators/recurrence.hpp"
#include "transform/pencil.hpp"

namespace ahat::detail {

/// A tridiagonal system for each line of a pencil, as its Recurrence and its Ends.
class PencilSweeps {
 public:
  /// The solution is multiplied by `scale`.
  void factor(std::size_t line, const Axis& axis, Tridiagonal system, double scale);

  /// Replaces the right sides by the solutions. `work` is room for as many slices, and as many at
  /// `upcoming` are prefetched.
  void solve(Pencil x, std::size_t points, Slice* work, const Slice* upcoming) const;

 private:
  Slice w_;
  Slice inverse_pivot_;
  Slice y_by_moment_;
  Slice y_by_last_;
  Slice x_by_moment_;
  Slice x_by_last_;
};

}  // namespace ahat::detail
