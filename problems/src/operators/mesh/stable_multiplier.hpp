#pragma once

#include <cmath>

namespace ahat::detail {

/// The test of threshold pivoting, for the real or imaginary part of an entry of L. An elimination
/// without interchanges is kept if all pass, and is otherwise done again with them. The threshold
/// is UMFPACK's default for pivots on the diagonal. Entries are at most about 1 unless the matrix
/// is indefinite, however its diagonal varies.
inline constexpr auto is_stable_multiplier = [](double part) {
  constexpr double pivot_threshold = 1e-3;
  return std::abs(part) <= 1 / pivot_threshold;
};

}  // namespace ahat::detail
