#include "formula/interval.hpp"

#include <numbers>

namespace ahat::detail::formula::interval {
namespace {

constexpr double pi = std::numbers::pi;

/// The range of a function that is monotone in each argument. Corners that give NaN are left out.
template <class F>
Range corners(F f, Range a, Range b) {
  Range result{infinity, -infinity, a.partial || b.partial};
  for (const double value : {f(a.lo, b.lo), f(a.lo, b.hi), f(a.hi, b.lo), f(a.hi, b.hi)}) {
    result.lo = std::min(result.lo, value);
    result.hi = std::max(result.hi, value);
    result.partial |= std::isnan(value);
  }
  return result;
}

/// A comparison with NaN is false.
Range truth(bool always, bool sometimes, Range a, Range b) {
  const bool partial = a.partial || b.partial;
  return {always && !partial ? 1.0 : 0.0, sometimes ? 1.0 : 0.0, partial};
}

/// a/π − shift, with room for the rounding of π.
Range half_turns(Range a, double shift) { return widened(a / pi, 2 * epsilon) - shift; }

/// The range of a function that is (−1)^n at π (n + shift), and monotone in between.
template <class F>
Range wave(F f, Range a, double shift) {
  if (!a.is_bounded()) return {-1, 1, true};
  const Range turns = half_turns(a, shift);
  const double first = std::ceil(turns.lo);
  if (!a.is_point() && first + 1 <= turns.hi) return {-1, 1, a.partial};
  const Range ends = monotone(f, a, Range::whole(), {-1, 1});
  if (a.is_point() || first > turns.hi) return ends;
  return hull(ends, std::fmod(first, 2) == 0 ? 1 : -1);
}

}  // namespace

Range operator+(Range a, Range b) {
  const bool cancels =
      (a.hi == infinity && b.lo == -infinity) || (a.lo == -infinity && b.hi == infinity);
  if (cancels) return Range::whole(true);
  return {a.lo + b.lo, a.hi + b.hi, a.partial || b.partial};
}

Range operator*(Range a, Range b) {
  Range product = corners([](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; }, a, b);
  product.partial |= (!a.is_bounded() && b.contains(0)) || (!b.is_bounded() && a.contains(0));
  const bool is_exact = a.is_point() && b.is_point() && std::fma(a.lo, b.lo, -product.lo) == 0;
  return is_exact ? product : widened(product, epsilon);
}

Range operator/(Range a, Range b) {
  if (b.is_zero()) return Range::whole(true);
  if (b.lo < 0 && b.hi > 0) return a.is_zero() ? Range(0, 0, true) : Range::whole(true);
  // A bound at zero takes the sign of the other.
  const Range divisor{b.lo == 0 ? 0.0 : b.lo, b.hi == 0 ? -0.0 : b.hi, b.partial || b.contains(0)};
  const Range quotient = corners([](double x, double y) { return x / y; }, a, divisor);
  return quotient.is_empty() ? Range::whole(true) : quotient;
}

Range min(Range a, Range b) {
  return {std::min(a.lo, b.lo), std::min(a.hi, b.hi), a.partial || b.partial};
}

Range max(Range a, Range b) { return -min(-a, -b); }

Range less(Range a, Range b) { return truth(a.hi < b.lo, a.lo < b.hi, a, b); }
Range less_equal(Range a, Range b) { return truth(a.hi <= b.lo, a.lo <= b.hi, a, b); }

Range equal(Range a, Range b) {
  return truth(a.is_point() && b.is_point() && a.lo == b.lo, a.lo <= b.hi && b.lo <= a.hi, a, b);
}

Range order(Range a, Range b) {
  const auto sign = [](double x, double y) { return x > y ? 1.0 : x < y ? -1.0 : 0.0; };
  return {sign(a.lo, b.hi), sign(a.hi, b.lo), a.partial || b.partial};
}

Range sqrt(Range a) {
  if (a.hi < 0) return Range::empty();
  return {std::sqrt(std::max(a.lo, 0.0)), std::sqrt(a.hi), a.partial || a.lo < 0};
}

Range exp(Range a) {
  const Range image{a.lo >= 0 ? 1.0 : 0.0, a.hi <= 0 ? 1 : infinity};
  return monotone([](double x) { return std::exp(x); }, a, Range::whole(), image);
}

Range log(Range a) {
  return monotone([](double x) { return std::log(x); }, a, {0, infinity});
}

Range sin(Range a) {
  return wave([](double x) { return std::sin(x); }, a, 0.5);
}

Range cos(Range a) {
  return wave([](double x) { return std::cos(x); }, a, 0);
}

Range tan_branch(Range a) { return floor(half_turns(a, -0.5)); }

Range tan(Range a) {
  if (!a.is_bounded() || (!a.is_point() && !tan_branch(a).is_point())) return Range::whole(true);
  return monotone([](double x) { return std::tan(x); }, a);
}

Range sinh(Range a) {
  return monotone([](double x) { return std::sinh(x); }, a);
}

Range cosh(Range a) {
  return monotone([](double x) { return std::cosh(x); }, abs(a), Range::whole(), {1, infinity});
}

Range pow(Range a, Range b) {
  const auto of_positive = [b](Range base) {
    base.partial |= base.lo == 0 && b.lo < 0;
    return widened(corners([](double x, double y) { return std::pow(std::abs(x), y); }, base, b));
  };
  const Range right = a.hi < 0 ? Range::empty() : of_positive(max(a, 0));
  if (a.lo >= 0) return right;

  // A negative base needs a whole exponent.
  if (std::ceil(b.lo) > b.hi) return {right.lo, right.hi, true};
  Range left = of_positive(-min(a, 0));
  if (!b.is_point()) {
    left = {-left.hi, left.hi, true};
  } else if (std::abs(std::fmod(b.lo, 2)) == 1) {
    left = -left;
  }
  return a.hi < 0 ? left : hull(left, right);
}

Range hypot(Range a, Range b) {
  return widened({std::hypot(a.mignitude(), b.mignitude()),
                  std::hypot(a.magnitude(), b.magnitude()), a.partial || b.partial});
}

Range mod(Range a, Range b) {
  const Range quotient = floor(a / b);
  const Range direct = a - b * quotient;
  if (quotient.is_point() || !quotient.is_bounded()) return direct;
  const double rounding = 4 * epsilon * (a.magnitude() + b.magnitude());
  return intersection(direct, hull(b, 0) + Range(-rounding, rounding));
}

Range angle(Range x, Range y) {
  if (x.lo <= 0 && y.contains(0)) return widened({-pi, pi, x.partial || y.partial});
  return widened(corners([](double a, double b) { return std::atan2(b, a); }, x, y));
}

}  // namespace ahat::detail::formula::interval
