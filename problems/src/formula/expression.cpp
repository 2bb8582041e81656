#include "formula/expression.hpp"

#include <cmath>

#include "formula/routines.hpp"

namespace ahat::detail::formula {
namespace {

/// Beyond this, the rounding errors of the products would outgrow those of pow().
constexpr double max_product_exponent = 64;

/// It multiplies repeated squares of the base, which the terms of a polynomial share.
Expression whole_power(Expression base, int n) {
  const Expression one = base.re.graph->constant(1);
  if (n < 0) return one / whole_power(base, -n);
  if (n == 0) return one;
  const Expression even = whole_power(base * base, n / 2);
  return n % 2 == 0 ? even : even * base;
}

Real real_power(Real base, Real exponent) {
  if (exponent.is(0.5)) return apply(Operation::sqrt, base);
  return call(routines::pow, base, exponent);
}

Expression polar(Real radius, Real angle) {
  return {radius * apply(Operation::cos, angle), radius * apply(Operation::sin, angle)};
}

}  // namespace

Expression operator-(Expression z) { return {-z.re, -z.im}; }
Expression operator+(Expression z, Expression w) { return {z.re + w.re, z.im + w.im}; }
Expression operator-(Expression z, Expression w) { return {z.re - w.re, z.im - w.im}; }

Expression operator*(Expression z, Expression w) {
  if (z.is_real() && w.is_real()) return z.re * w.re;
  return {z.re * w.re - z.im * w.im, z.re * w.im + z.im * w.re};
}

Expression operator/(Expression z, Expression w) {
  if (w.is_real()) {
    return {z.re.is(0) && !z.is_real() ? z.re : z.re / w.re, z.is_real() ? z.im : z.im / w.re};
  }
  if (w.re.is(0)) return Expression(z.im, -z.re) / w.im;
  // z/w = z v/(w v) with v a multiple of conj(w), scaled so that w v does not overflow.
  const Real scale = apply(Operation::max, modulus(w.re), modulus(w.im));
  const Expression v(w.re / scale, -w.im / scale);
  return z * v / (w * v).re;
}

Real modulus(Expression z) {
  if (z.is_real()) return apply(Operation::abs, z.re);
  return call(routines::hypot, z.re, z.im);
}

Real argument(Expression z) { return call(routines::angle, z.re, z.im); }

Expression exponential(Expression z) {
  const Real radius = apply(Operation::exp, z.re);
  return z.is_real() ? radius : polar(radius, z.im);
}

Expression power(Expression base, Expression exponent) {
  if (!exponent.is_real()) {
    const Real log_radius = apply(Operation::log, modulus(base));
    return exponential(exponent * Expression(log_radius, argument(base)));
  }
  const auto n = exponent.re.constant();
  const bool folds = base.is_real() && base.re.constant();
  if (!folds && n && *n == std::round(*n) && std::abs(*n) <= max_product_exponent) {
    return whole_power(base, static_cast<int>(*n));
  }
  if (base.is_real()) return real_power(base.re, exponent.re);
  return polar(real_power(modulus(base), exponent.re), exponent.re * argument(base));
}

}  // namespace ahat::detail::formula
