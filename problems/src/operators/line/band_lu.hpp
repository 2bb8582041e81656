#pragma once

#include "operators/line/band.hpp"

namespace ahat::detail {

/// LU with partial pivoting of one of the BandSystems, for those that BandLdlt cannot take.
/// Nothing allocates after the constructor.
class BandLu {
 public:
  BandLu(std::size_t size, std::size_t bandwidth);

  void factor(const BandSystems& systems, std::complex<double> shift);

  /// Replaces the right-hand side x[0], x[stride], … by the solution.
  void solve(std::complex<double>* x, std::size_t stride);

 private:
  /// Row i has the columns from i − bandwidth to i + 2·bandwidth, since interchanges widen U.
  std::complex<double>& entry(std::size_t i, std::size_t j);

  /// The end of the rows or columns up to so many bandwidths after j.
  std::size_t end(std::size_t j, std::size_t bandwidths) const;

  void load(const BandSystems& systems, std::complex<double> shift);

  std::size_t size_;
  std::size_t bandwidth_;
  Buffer entries_;     ///< with the inverses of the pivots on the diagonal
  Buffer pivot_rows_;  ///< whole numbers
};

}  // namespace ahat::detail
