#include "method/datum.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "exact/interval.hpp"

namespace ahat::detail {

namespace {

constexpr int double_digits = 15;

double double_rounding(double x) { return 0x1p-50 * std::max(1.0, std::abs(x)); }

double rounding_of(const Literal& literal, int longest) {
  if (literal.places < 3 || 2 * literal.digits < longest || literal.real.is_zero()) return 0;
  const double nearest = nearest_double(literal.real);
  const Surd gap = abs(literal.real - Rational(nearest));
  if (gap.is_zero() && literal.digits < double_digits) return 0;
  const double half_unit = 0.5 * std::pow(10.0, -literal.places);
  const bool shows_a_double = literal.digits >= double_digits && gap <= Rational(half_unit);
  return shows_a_double ? std::max(half_unit, double_rounding(nearest)) : half_unit;
}

bool stands_for(const Datum& datum, const Surd& x) {
  return abs(datum.value - x) <= reach(datum.rounding);
}

// A closed form must be so short that an arbitrary number would seldom lie near one.

/// A convergent of the continued fraction.
std::optional<Surd> short_fraction(const Datum& datum) {
  const Rational largest(std::min(1e4, std::sqrt(0.025 / datum.rounding)));
  std::array<Integer, 2> p{0, 1};
  std::array<Integer, 2> q{1, 0};
  for (Rational x = datum.value.a();;) {
    const Integer whole = floor(x);
    p = {p[1], whole * p[1] + p[0]};
    q = {q[1], whole * q[1] + q[0]};
    if (Rational(q[1]) > largest) return std::nullopt;
    if (const Rational fraction(p[1], q[1]); stands_for(datum, fraction)) return fraction;
    x = 1 / (x - whole);
  }
}

/// (p + r√d)/q with small q and r.
std::optional<Surd> short_surd(const Datum& datum, int d) {
  const int largest = static_cast<int>(std::min(200.0, std::cbrt(1e-3 / datum.rounding)));
  const double x = nearest_double(datum.value);
  const double window = 2 * std::max(datum.rounding, double_rounding(x));
  for (int q = 1; q <= largest; ++q) {
    for (int r = -largest; r <= largest; ++r) {
      const double p = x * q - r * std::sqrt(d);
      if (std::abs(p - std::round(p)) > window * (q + std::abs(r))) continue;
      const Surd candidate(Rational(std::round(p)) / q, Rational(r) / q, d);
      if (stands_for(datum, candidate)) return candidate;
    }
  }
  return std::nullopt;
}

std::optional<std::vector<Datum>> exact_forms(std::vector<Datum> data, int d) {
  for (Datum& datum : data) {
    if (datum.value.d() != 0 && datum.value.d() != d) return std::nullopt;
    if (datum.rounding == 0) continue;
    auto form = short_fraction(datum);
    if (!form) form = short_surd(datum, d);
    if (!form) return std::nullopt;
    datum = {*form, to_string(*form)};
  }
  return data;
}

}  // namespace

std::vector<Datum> with_rounding(const std::vector<Literal>& literals) {
  const int longest = std::min(std::ranges::max(literals, {}, &Literal::digits).digits, 17);
  std::vector<Datum> data;
  data.reserve(literals.size());
  for (const Literal& x : literals) data.push_back({x.real, x.text, rounding_of(x, longest)});
  return data;
}

Datum as_double(Datum decimal, double value) {
  if (decimal.value == Rational(value)) return decimal;
  return {Rational(value), decimal.text, std::max(decimal.rounding, double_rounding(value))};
}

std::vector<Surd> values(const std::vector<Datum>& data) {
  std::vector<Surd> numbers(data.size());
  std::ranges::transform(data, numbers.begin(), &Datum::value);
  return numbers;
}

double largest_rounding(const std::vector<Datum>& data) {
  double largest = 0;
  for (const Datum& datum : data) largest = std::max(largest, datum.rounding);
  return largest;
}

std::optional<std::vector<Datum>> exact_forms(const std::vector<Datum>& data) {
  for (const int d : {2, 3, 5, 6, 7, 10, 11, 13, 14, 15, 17, 19, 21}) {
    if (auto forms = exact_forms(data, d)) return forms;
  }
  return std::nullopt;
}

}  // namespace ahat::detail
