#pragma once

#include "formula/interval.hpp"

namespace ahat::detail::formula::interval {

/// A rectangle in the complex plane.
struct ComplexRange {
  Range re;
  Range im;
};

ComplexRange sqrt(ComplexRange z);
ComplexRange log(ComplexRange z);
ComplexRange log10(ComplexRange z);
ComplexRange sin(ComplexRange z);
ComplexRange cos(ComplexRange z);
ComplexRange tan(ComplexRange z);
ComplexRange sinh(ComplexRange z);
ComplexRange cosh(ComplexRange z);
ComplexRange tanh(ComplexRange z);
ComplexRange sech(ComplexRange z);

/// Stands for the inverse circular and hyperbolic functions, of which nothing is claimed.
inline ComplexRange any_inverse(ComplexRange /*z*/) {
  return {Range::whole(true), Range::whole(true)};
}

}  // namespace ahat::detail::formula::interval
