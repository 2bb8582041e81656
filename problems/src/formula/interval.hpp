#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

/// Interval arithmetic, after Moore, "Interval Analysis". A range encloses what the formula machine
/// computes, with its rounding. Rounding is monotone, so a bound is moved outwards only where the
/// machine may round otherwise: in a product that it fuses with a sum, and in a library function.
namespace ahat::detail::formula::interval {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// The relative slack of a library function. Vector forms are good to 4 units in the last place.
inline constexpr double library_error = 8 * epsilon;

struct Range {
  Range() = default;
  Range(double value) : Range(value, value) {}
  Range(double low, double high, bool is_partial = false)
      : lo(low), hi(high), partial(is_partial) {}

  static Range whole(bool partial = false) { return {-infinity, infinity, partial}; }
  static Range empty() { return {infinity, -infinity, true}; }

  bool is_empty() const { return lo > hi; }
  bool is_point() const { return lo == hi; }
  bool is_zero() const { return lo == 0 && hi == 0; }
  bool is_bounded() const { return lo > -infinity && hi < infinity; }
  bool contains(double value) const { return lo <= value && value <= hi; }

  double width() const { return lo < hi ? hi - lo : 0; }
  double magnitude() const { return std::max(-lo, hi); }         ///< the largest |value|
  double mignitude() const { return std::max({0.0, lo, -hi}); }  ///< the least |value|

  double lo;
  double hi;
  /// Whether some arguments may lead to a NaN or a division by zero. The bounds hold for the
  /// others.
  bool partial;
};

inline Range hull(Range a, Range b) {
  return {std::min(a.lo, b.lo), std::max(a.hi, b.hi), a.partial || b.partial};
}

inline Range intersection(Range a, Range b) {
  return {std::max(a.lo, b.lo), std::min(a.hi, b.hi), a.partial};
}

/// Moves each bound outwards by a fraction of itself.
inline Range widened(Range a, double fraction = library_error) {
  return {a.lo * (a.lo > 0 ? 1 - fraction : 1 + fraction),
          a.hi * (a.hi > 0 ? 1 + fraction : 1 - fraction), a.partial};
}

// The operands of these are not empty.

inline Range operator-(Range a) { return {-a.hi, -a.lo, a.partial}; }
Range operator+(Range a, Range b);
inline Range operator-(Range a, Range b) { return a + -b; }
Range operator*(Range a, Range b);
Range operator/(Range a, Range b);

inline Range abs(Range a) { return {a.mignitude(), a.magnitude(), a.partial}; }
inline Range square(Range a) { return abs(a) * abs(a); }
inline Range floor(Range a) { return {std::floor(a.lo), std::floor(a.hi), a.partial}; }
inline Range ceil(Range a) { return -floor(-a); }
Range min(Range a, Range b);
Range max(Range a, Range b);

Range less(Range a, Range b);
Range less_equal(Range a, Range b);
Range equal(Range a, Range b);

/// The sign of a − b.
Range order(Range a, Range b);

/// A library function that rises or falls throughout its domain, and has its values in `image`.
template <class F>
Range monotone(F f, Range a, Range domain = Range::whole(), Range image = Range::whole()) {
  const Range inside = intersection(a, domain);
  if (inside.is_empty()) return Range::empty();
  const double first = f(inside.lo);
  const double last = inside.is_point() ? first : f(inside.hi);
  const bool partial = a.partial || a.lo < domain.lo || a.hi > domain.hi;
  return intersection(widened({std::min(first, last), std::max(first, last), partial}), image);
}

Range sqrt(Range a);
Range exp(Range a);
Range log(Range a);
Range sin(Range a);
Range cos(Range a);
Range tan(Range a);
Range sinh(Range a);
Range cosh(Range a);
Range pow(Range a, Range b);
Range hypot(Range a, Range b);
Range mod(Range a, Range b);

/// The angle of the point (x, y).
Range angle(Range x, Range y);

/// The number of the branch of tan that a lies on.
Range tan_branch(Range a);

}  // namespace ahat::detail::formula::interval
