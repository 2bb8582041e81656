#pragma once

#include <span>

#include "operators/line/band.hpp"

namespace ahat::detail {

/// L D Lᵀ without pivoting, for BandSystems that run side by side in Lanes. The bandwidth is 1, 2
/// or 4. Nothing allocates after the constructor.
///
/// The elimination updates row sums in the place of the diagonal, and takes each pivot as a row sum
/// less the rest of its row, as in Grassmann, Taksar and Heyman's algorithm. So the identity is not
/// lost beside a large σ q K.
class BandLdlt {
 public:
  BandLdlt(std::size_t size, std::size_t bandwidth, int lanes);

  /// Lanes without a shift get the identity. False if some system needs pivoting.
  bool factor(const BandSystems& systems, std::span<const std::complex<double>> shifts);

  /// Replaces the right-hand sides by the solutions. They are an array of Lanes, which is followed
  /// by as many zeros as the bandwidth.
  void solve(double* x) const;

 private:
  std::size_t size_;
  std::size_t bandwidth_;
  int lanes_;
  Buffer multipliers_;  ///< L under its diagonal, by columns
  Buffer inverse_pivots_;
};

}  // namespace ahat::detail
