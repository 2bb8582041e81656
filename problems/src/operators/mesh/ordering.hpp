#pragma once

#include <vector>

#include "operators/mesh/sparse.hpp"

namespace ahat::detail {

/// An order of elimination that keeps the factor L sparse, and the columns of a supernode together.
struct Ordering {
  std::vector<int> point;         ///< that is eliminated at each position
  std::vector<int> position;      ///< of each point
  std::vector<int> column_count;  ///< of L at each position, with the diagonal

  /// The matrix with its rows and columns in this order.
  Sparse permute(const Sparse& a) const;
};

/// CHOLMOD's choice for a symmetric pattern: minimum degree, or nested dissection if that leaves
/// much fill. Throws InputError if a factor could not fit in memory.
Ordering fill_reducing_ordering(const Sparse& pattern);

/// The entries of L in that order, however many they are.
double count_factor_entries(const Sparse& pattern);

}  // namespace ahat::detail
