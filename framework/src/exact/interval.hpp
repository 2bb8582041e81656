#pragma once

#include <optional>

#include "exact/float.hpp"

namespace ahat::detail {

/// Bounds that are proved to hold a real number: each operation rounds outwards. After a division
/// by an interval that holds 0, both are NaN.
struct Interval {
  Float lower;
  Float upper;
};

Interval enclose(const Rational& lower, const Rational& upper, long bits);
Interval enclose(const Surd& x, long bits);

Interval operator+(const Interval& x, const Interval& y);
Interval operator-(const Interval& x, const Interval& y);
Interval operator*(const Interval& x, const Interval& y);
Interval operator/(const Interval& x, const Interval& y);

/// The double nearest to the number, if the bounds settle which one that is.
std::optional<double> nearest_double(const Interval& x);
/// Ties go to even.
double nearest_double(const Surd& x);

}  // namespace ahat::detail
