#pragma once

#include <optional>
#include <string>
#include <vector>

#include "exact/literal.hpp"

namespace ahat::detail {

/// A number of the input. Verdicts use its value alone; its rounding only serves to explain them.
struct Datum {
  Surd value;
  std::string text;
  /// How far the number that was meant may lie from the value; 0 if it is taken to be exact.
  double rounding = 0;
};

/// The roundings add up too.
inline Datum operator+(const Datum& x, const Datum& y) {
  return {x.value + y.value, "", x.rounding + y.rounding};
}

/// A decimal counts as rounded, by half a unit in its last place, unless it has fewer than three
/// places, under half the digits of the longest one, or is short and binary like 0.125. One that
/// shows all of a double is given the few units in the last place that computing it may have cost.
std::vector<Datum> with_rounding(const std::vector<Literal>& literals);

/// The datum of a double, from that of its shortest decimal.
Datum as_double(Datum decimal, double value);

std::vector<Surd> values(const std::vector<Datum>& data);
double largest_rounding(const std::vector<Datum>& data);

/// The distance within which the intended number is sought. It is twice the rounding, since the
/// digits may have been truncated.
inline Rational reach(double rounding) { return Rational(1.999 * rounding); }

/// The error of a tableau's entry that was computed from others with this rounding. A coarse
/// rounding is not enlarged, since that would hide real faults.
inline double accumulated(double rounding, int stages) {
  const double allowance = 4 * stages * rounding;
  return allowance < 1e-6 ? allowance : rounding;
}

/// Short fractions, or short numbers a + b√d, that all the rounded data stand for, if there are
/// any.
std::optional<std::vector<Datum>> exact_forms(const std::vector<Datum>& data);

}  // namespace ahat::detail
