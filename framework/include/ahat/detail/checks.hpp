#pragma once

#include <cstddef>
#include <string>

#include <fmt/format.h>

#include "ahat/error.hpp"
#include "ahat/summary.hpp"
#include "ahat/vector.hpp"

namespace ahat::detail {

/// A state as doubles: the standard lays a complex number out as two.
inline double* doubles(double* x) { return x; }
inline double* doubles(Complex* x) { return reinterpret_cast<double*>(x); }
inline const double* doubles(const double* x) { return x; }
inline const double* doubles(const Complex* x) { return reinterpret_cast<const double*>(x); }

inline void require_size(Index size, std::size_t points) {
  if (static_cast<std::size_t>(size) == points) return;
  throw InputError("initial", fmt::format("the state has {} values, and the problem has {} points",
                                          size, points));
}

template <class State>
void require_finite(const State& u) {
  if (u.allFinite()) return;
  Index j = 0;
  while (u.segment(j, 1).allFinite()) ++j;
  throw InputError("initial", fmt::format("the initial state is {} at index {}: it must be finite",
                                          u.segment(j, 1).hasNaN() ? "NaN" : "infinite", j));
}

}  // namespace ahat::detail
