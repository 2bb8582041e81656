#include "exact/interval.hpp"

#include <cmath>
#include <limits>

namespace ahat::detail {

namespace {

/// The sign is 0 if the interval contains 0.
int sign(const Interval& x) {
  if (x.lower.sign() > 0) return 1;
  return x.upper.sign() < 0 ? -1 : 0;
}

Float magnitude(const Interval& x) {
  return Float::apply(mpfr_max, MPFR_RNDU, abs(x.lower), abs(x.upper));
}

/// Whether a rational number has a finite binary expansion, as every tie between doubles has.
bool is_dyadic(const Surd& x) {
  return x.d() == 0 && mpz_popcount(mpq_denref(x.a().backend().data())) == 1;
}

}  // namespace

Interval enclose(const Rational& lower, const Rational& upper, long bits) {
  return {Float(lower, bits, MPFR_RNDD), Float(upper, bits, MPFR_RNDU)};
}

Interval enclose(const Surd& x, long bits) {
  if (x.d() == 0) return enclose(x.a(), x.a(), bits);
  const Interval d = enclose(x.d(), x.d(), bits);
  const Interval root{Float::apply(mpfr_sqrt, MPFR_RNDD, d.lower),
                      Float::apply(mpfr_sqrt, MPFR_RNDU, d.upper)};
  return enclose(x.a(), x.a(), bits) + enclose(x.b(), x.b(), bits) * root;
}

Interval operator+(const Interval& x, const Interval& y) {
  return {Float::apply(mpfr_add, MPFR_RNDD, x.lower, y.lower),
          Float::apply(mpfr_add, MPFR_RNDU, x.upper, y.upper)};
}

Interval operator-(const Interval& x, const Interval& y) {
  return {Float::apply(mpfr_sub, MPFR_RNDD, x.lower, y.upper),
          Float::apply(mpfr_sub, MPFR_RNDU, x.upper, y.lower)};
}

Interval operator*(const Interval& x, const Interval& y) {
  if (sign(x) == 0 || sign(y) == 0) {
    const Float bound = Float::apply(mpfr_mul, MPFR_RNDU, magnitude(x), magnitude(y));
    return {-bound, bound};
  }
  const bool x_positive = sign(x) > 0;
  const bool y_positive = sign(y) > 0;
  return {Float::apply(mpfr_mul, MPFR_RNDD, y_positive ? x.lower : x.upper,
                       x_positive ? y.lower : y.upper),
          Float::apply(mpfr_mul, MPFR_RNDU, y_positive ? x.upper : x.lower,
                       x_positive ? y.upper : y.lower)};
}

Interval operator/(const Interval& x, const Interval& y) {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  if (sign(y) == 0) return {nan, nan};
  return x * Interval{Float::apply(mpfr_div, MPFR_RNDD, Float(1), y.upper),
                      Float::apply(mpfr_div, MPFR_RNDU, Float(1), y.lower)};
}

std::optional<double> nearest_double(const Interval& x) {
  const double nearest = x.lower.to_double();
  if (nearest != x.upper.to_double()) return std::nullopt;
  return nearest == 0 ? 0.0 : nearest;  // never −0
}

double nearest_double(const Surd& x) {
  // A dyadic number is enclosed exactly, and any other lies strictly between two ties.
  for (long bits = is_dyadic(x) ? bit_length(x) + 1 : 128;; bits *= 2) {
    if (const auto nearest = nearest_double(enclose(x, bits))) return *nearest;
  }
}

}  // namespace ahat::detail
