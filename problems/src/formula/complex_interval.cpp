#include "formula/complex_interval.hpp"

#include <numbers>

namespace ahat::detail::formula::interval {
namespace {

/// The library forms each part in its own way, with errors that are small beside this size.
ComplexRange with_slack(ComplexRange z, double size) {
  const double slack = 4 * library_error * size + std::numeric_limits<double>::min();
  if (!std::isfinite(slack)) return {Range::whole(true), Range::whole(true)};
  return {z.re + Range(-slack, slack), z.im + Range(-slack, slack)};
}

ComplexRange with_slack(ComplexRange z) {
  return with_slack(z, z.re.magnitude() + z.im.magnitude());
}

ComplexRange times_i(ComplexRange z) { return {-z.im, z.re}; }
ComplexRange over_i(ComplexRange z) { return {z.im, -z.re}; }

Range real_tanh(Range a) {
  return monotone([](double x) { return std::tanh(x); }, a);
}

/// |cosh z|²/cosh²(Re z), which cannot overflow.
Range scaled_norm_of_cosh(ComplexRange z) {
  return square(cos(z.im)) + square(real_tanh(z.re) * sin(z.im));
}

}  // namespace

ComplexRange sqrt(ComplexRange z) {
  const Range radius = sqrt(hypot(z.re, z.im));
  const Range half = angle(z.re, z.im) / 2;
  return with_slack({radius * cos(half), radius * sin(half)});
}

ComplexRange log(ComplexRange z) {
  const ComplexRange w{log(hypot(z.re, z.im)), angle(z.re, z.im)};
  return with_slack({widened(w.re), w.im}, 1);
}

ComplexRange log10(ComplexRange z) {
  const ComplexRange w = log(z);
  return {widened(w.re / std::numbers::ln10), widened(w.im / std::numbers::ln10)};
}

ComplexRange sinh(ComplexRange z) {
  return with_slack({sinh(z.re) * cos(z.im), cosh(z.re) * sin(z.im)});
}

ComplexRange cosh(ComplexRange z) {
  return with_slack({cosh(z.re) * cos(z.im), sinh(z.re) * sin(z.im)});
}

ComplexRange tanh(ComplexRange z) {
  const Range norm = scaled_norm_of_cosh(z);
  return with_slack({real_tanh(z.re) / norm, sin(z.im) * cos(z.im) / square(cosh(z.re)) / norm});
}

/// Near a pole the machine's 1 + exp(−2z) cancels, and magnifies its errors.
ComplexRange sech(ComplexRange z) {
  const Range divisor = cosh(z.re) * scaled_norm_of_cosh(z);
  const ComplexRange w{cos(z.im) / divisor, -real_tanh(z.re) * sin(z.im) / divisor};
  const double size = w.re.magnitude() + w.im.magnitude();
  return with_slack(w, size * (1 + size));
}

ComplexRange sin(ComplexRange z) { return over_i(sinh(times_i(z))); }
ComplexRange cos(ComplexRange z) { return cosh(times_i(z)); }
ComplexRange tan(ComplexRange z) { return over_i(tanh(times_i(z))); }

}  // namespace ahat::detail::formula::interval
