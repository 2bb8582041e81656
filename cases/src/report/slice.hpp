#pragma once

#include <functional>

#include "case/discretisation.hpp"
#include "ahat/detail/reports/figure.hpp"

namespace ahat::detail::cases {

/// The plane of two axes, through the middle of a space.
struct Slice {
  int across = 0;
  int up = 1;
  double level = 0;  ///< the third coordinate, if the space has one

  /// A picture of bounded size, from a value for each point. It is NaN where the space is not.
  /// All ranks draw together.
  std::function<reports::GridData(const Vector<double>&)> draw{};

  int normal() const { return 3 - across - up; }
};

/// The space must extend along both axes.
Slice slice_of(const Discretisation& space, int across, int up);

}  // namespace ahat::detail::cases
