#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include <boost/multiprecision/gmp.hpp>

namespace ahat::detail {

using Integer =
    boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
using Rational = boost::multiprecision::number<boost::multiprecision::gmp_rational,
                                               boost::multiprecision::et_off>;

Rational power(const Rational& base, long exponent);
Integer floor(const Rational& x);
/// The length of |x| in binary.
long bit_length(const Integer& x);

/// A real number a + b√d, with a and b rational and d square-free. Numbers with the same d form a
/// field, and arithmetic across two such fields throws InputError.
class Surd {
 public:
  Surd() = default;
  Surd(int a) : a_(a) {}
  Surd(Rational a) : a_(std::move(a)) {}
  Surd(Rational a, Rational b, std::int64_t d);

  const Rational& a() const { return a_; }
  const Rational& b() const { return b_; }
  /// 0 for a rational number.
  std::int64_t d() const { return d_; }

  bool is_zero() const { return d_ == 0 && a_.is_zero(); }
  int sign() const;
  /// The product with the conjugate, a² − b²d.
  Rational norm() const;

  Surd& operator+=(const Surd& y);
  Surd& operator-=(const Surd& y);
  Surd& operator*=(const Surd& y);
  Surd& operator/=(const Surd& y);

  friend Surd operator-(const Surd& x) { return {-x.a_, -x.b_, x.d_}; }
  friend Surd operator+(Surd x, const Surd& y) { return std::move(x += y); }
  friend Surd operator-(Surd x, const Surd& y) { return std::move(x -= y); }
  friend Surd operator*(Surd x, const Surd& y) { return std::move(x *= y); }
  friend Surd operator/(Surd x, const Surd& y) { return std::move(x /= y); }
  friend bool operator==(const Surd& x, const Surd& y) = default;
  friend std::strong_ordering operator<=>(const Surd& x, const Surd& y) {
    return (x - y).sign() <=> 0;
  }

 private:
  Rational a_;
  Rational b_;
  std::int64_t d_ = 0;
};

Surd abs(const Surd& x);
Surd power(const Surd& base, long exponent);

/// Throws InputError unless numbers with these radicands lie in one field, and returns its d.
std::int64_t common_radicand(std::int64_t d1, std::int64_t d2);

/// The length in binary of the longest integer that x is written with.
long bit_length(const Surd& x);

/// As a user would type it: "1/2-sqrt(7)/14".
std::string to_string(const Surd& x);

template <class T>
using Matrix = std::vector<std::vector<T>>;

}  // namespace ahat::detail
