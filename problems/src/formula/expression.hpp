#pragma once

#include "formula/graph.hpp"

namespace ahat::detail::formula {

/// A complex expression, as its two parts. It is real if its imaginary part folds to 0.
struct Expression {
  Expression(Real real) : re(real), im{real.graph, 0} {}
  Expression(Real real, Real imaginary) : re(real), im(imaginary) {}

  bool is_real() const { return im.is(0); }

  Real re;
  Real im;
};

Expression operator-(Expression z);
Expression operator+(Expression z, Expression w);
Expression operator-(Expression z, Expression w);
Expression operator*(Expression z, Expression w);
Expression operator/(Expression z, Expression w);

Real modulus(Expression z);
Real argument(Expression z);
Expression exponential(Expression z);

/// Real if both are; small whole exponents become products.
Expression power(Expression base, Expression exponent);

}  // namespace ahat::detail::formula
