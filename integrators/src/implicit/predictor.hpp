#pragma once

#include <vector>

#include "ahat/detail/coefficients.hpp"
#include "ahat/detail/layout.hpp"

#include "implicit/small_matrix.hpp"

namespace ahat::detail {

/// Guesses a step's increments from the polynomial of the step before. In Newton's form, from the
/// end of that step backwards, the terms fall and then, far out or at high degree, grow without
/// bound. Each stage sums them up to the smallest.
class Predictor {
 public:
  Predictor(const Layout& layout, const StageCoefficients& coefficients);

  /// Replaces the increments of one step by a guess for the next, which starts from u and is
  /// `ratio` times as long.
  void extrapolate(const Fields& u, Fields& z, double ratio);

 private:
  void measure_differences(const Fields& z);

  const Layout& layout_;
  std::vector<double> nodes_;
  std::vector<double> knots_;  ///< 1, then the nodes and 0, in the order of Newton's form
  SmallMatrix differences_;    ///< row k gives the divided difference of order k + 1 from Z
  std::vector<double> sizes_;  ///< of those differences
  SmallMatrix extrapolation_;
};

}  // namespace ahat::detail
