#pragma once

#include <complex>
#include <vector>

#include "exact/float.hpp"
#include "exact/polynomial.hpp"

namespace ahat::detail {

struct ComplexFloat {
  Float re;
  Float im;

  std::complex<double> to_double() const { return {re.to_double(), im.to_double()}; }
};

/// The roots of p with multiplicity, from left to right, for p(0) ≠ 0. The precision rises until
/// as many lie left of, on and right of the imaginary axis as count_roots() proves, so a real part
/// is accurate however small it is, and is 0 exactly for a root on the axis.
std::vector<ComplexFloat> complex_roots(const Polynomial& p);

}  // namespace ahat::detail
