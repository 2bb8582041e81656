#include "exact/surd.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail {

Rational power(const Rational& base, long exponent) {
  const auto n = static_cast<unsigned>(std::abs(exponent));
  const Rational result(pow(numerator(base), n), pow(denominator(base), n));
  return exponent < 0 ? 1 / result : result;
}

Integer floor(const Rational& x) {
  Integer result;
  mpz_fdiv_q(result.backend().data(), mpq_numref(x.backend().data()),
             mpq_denref(x.backend().data()));
  return result;
}

long bit_length(const Integer& x) {
  return static_cast<long>(mpz_sizeinbase(x.backend().data(), 2));
}

Surd::Surd(Rational a, Rational b, std::int64_t d)
    : a_(std::move(a)), b_(std::move(b)), d_(b_.is_zero() ? 0 : d) {}

int Surd::sign() const {
  if (d_ == 0) return a_.sign();
  if (a_.sign() != -b_.sign()) return b_.sign();
  return a_.sign() * norm().sign();
}

Rational Surd::norm() const { return a_ * a_ - b_ * b_ * d_; }

Surd& Surd::operator+=(const Surd& y) {
  if (y.d_ != 0) return *this = Surd(a_ + y.a_, b_ + y.b_, common_radicand(d_, y.d_));
  a_ += y.a_;
  return *this;
}

Surd& Surd::operator-=(const Surd& y) {
  if (y.d_ != 0) return *this += -y;
  a_ -= y.a_;
  return *this;
}

Surd& Surd::operator*=(const Surd& y) {
  if (d_ == 0 && y.d_ == 0) {
    a_ *= y.a_;
    return *this;
  }
  const std::int64_t d = common_radicand(d_, y.d_);
  return *this = Surd(a_ * y.a_ + b_ * y.b_ * d, a_ * y.b_ + b_ * y.a_, d);
}

Surd& Surd::operator/=(const Surd& y) {
  if (y.d_ != 0) return *this = *this * Surd(y.a_, -y.b_, y.d_) / y.norm();
  if (d_ != 0) b_ /= y.a_;
  a_ /= y.a_;
  return *this;
}

Surd abs(const Surd& x) { return x.sign() < 0 ? -x : x; }

Surd power(const Surd& base, long exponent) {
  Surd result = 1;
  for (int k = 0; k < std::abs(exponent); ++k) result *= base;
  return exponent < 0 ? 1 / result : result;
}

std::int64_t common_radicand(std::int64_t d1, std::int64_t d2) {
  if (d1 != 0 && d2 != 0 && d1 != d2) {
    throw InputError(fmt::format(
        "sqrt({}) and sqrt({}) are mixed; all numbers of a method must be a + b*sqrt(d) with one d",
        d1, d2));
  }
  return d1 != 0 ? d1 : d2;
}

long bit_length(const Surd& x) {
  return std::max({bit_length(numerator(x.a())), bit_length(denominator(x.a())),
                   bit_length(numerator(x.b())), bit_length(denominator(x.b()))});
}

std::string to_string(const Surd& x) {
  if (x.d() == 0) return x.a().str();
  const Integer factor = abs(numerator(x.b()));
  const Integer divisor = denominator(x.b());
  std::string text = x.a().is_zero() ? "" : x.a().str();
  if (x.b() < 0) {
    text += '-';
  } else if (!text.empty()) {
    text += '+';
  }
  if (factor != 1) text += factor.str() + '*';
  text += fmt::format("sqrt({})", x.d());
  if (divisor != 1) text += '/' + divisor.str();
  return text;
}

}  // namespace ahat::detail
