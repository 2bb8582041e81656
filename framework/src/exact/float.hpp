#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <concepts>
#include <memory>
#include <string>
#include <vector>

#include <mpfr.h>

#include "exact/surd.hpp"

namespace ahat::detail {

/// A binary floating-point number that carries its own precision, and whose exponent never
/// overflows in practice. A result has the larger precision of its operands. Boost's type for this
/// keeps its precision in a global variable, which two threads cannot share.
class Float {
 public:
  Float(double x = 0, long bits = 53) : Float(Zero{}, bits) {
    if (x != 0) mpfr_set_d(value_, x, MPFR_RNDN);
  }
  Float(const Rational& x, long bits, mpfr_rnd_t rounding = MPFR_RNDN) : Float(Zero{}, bits) {
    mpfr_set_q(value_, x.backend().data(), rounding);
  }
  Float(const Float& x) : Float(Zero{}, x.bits()) { mpfr_set(value_, x.value_, MPFR_RNDN); }
  Float(Float&& x) noexcept { *this = std::move(x); }
  Float& operator=(const Float& x) { return *this = Float(x); }
  Float& operator=(Float&& x) noexcept {
    value_[0] = x.value_[0];
    short_limbs_ = x.short_limbs_;
    long_limbs_ = std::move(x.long_limbs_);
    mpfr_custom_move(value_, limbs());
    return *this;
  }
  ~Float() = default;

  /// The result of one of MPFR's functions, such as mpfr_add.
  template <class Function, std::same_as<Float>... Operands>
  static Float apply(Function function, mpfr_rnd_t rounding, const Operands&... operands) {
    Float result(Zero{}, std::max({operands.bits()...}));
    function(result.value_, operands.value_..., rounding);
    return result;
  }

  long bits() const { return mpfr_get_prec(value_); }
  /// The sign of NaN is 0.
  int sign() const { return mpfr_sgn(value_); }
  /// The e with 2^(e−1) ≤ |x| < 2^e, and 0 for 0.
  long exponent() const { return mpfr_regular_p(value_) ? mpfr_get_exp(value_) : 0; }
  double to_double() const { return mpfr_get_d(value_, MPFR_RNDN); }
  /// In decimal, as printf's %g has it.
  std::string to_string(int digits) const {
    std::string text(digits + 32, ' ');
    text.resize(mpfr_snprintf(text.data(), text.size(), "%.*Rg", digits, value_));
    return text;
  }
  Rational to_rational() const {
    Rational result;
    mpfr_get_q(result.backend().data(), value_);
    return result;
  }

  /// Rounded, or padded with zeros.
  Float with_bits(long bits) const { return Float(0, bits) += *this; }

  /// These keep the precision of the left side.
  Float& operator+=(const Float& y) {
    mpfr_add(value_, value_, y.value_, MPFR_RNDN);
    return *this;
  }
  void assign_product(const Float& x, const Float& y) {
    mpfr_mul(value_, x.value_, y.value_, MPFR_RNDN);
  }

  friend Float operator-(const Float& x) { return apply(mpfr_neg, MPFR_RNDN, x); }
  friend Float operator+(const Float& x, const Float& y) {
    return apply(mpfr_add, MPFR_RNDN, x, y);
  }
  friend Float operator-(const Float& x, const Float& y) {
    return apply(mpfr_sub, MPFR_RNDN, x, y);
  }
  friend Float operator*(const Float& x, const Float& y) {
    return apply(mpfr_mul, MPFR_RNDN, x, y);
  }
  friend Float operator/(const Float& x, const Float& y) {
    return apply(mpfr_div, MPFR_RNDN, x, y);
  }
  friend Float abs(const Float& x) { return apply(mpfr_abs, MPFR_RNDN, x); }
  friend Float sqrt(const Float& x) { return apply(mpfr_sqrt, MPFR_RNDN, x); }
  friend Float ldexp(Float x, long exponent) {
    mpfr_mul_2si(x.value_, x.value_, exponent, MPFR_RNDN);
    return x;
  }
  friend std::weak_ordering operator<=>(const Float& x, const Float& y) {
    return mpfr_cmp(x.value_, y.value_) <=> 0;
  }

 private:
  struct Zero {};
  Float(Zero, long bits) {
    const std::size_t count = mpfr_custom_get_size(bits) / sizeof(mp_limb_t);
    if (count > short_limbs_.size()) long_limbs_ = std::make_unique<mp_limb_t[]>(count);
    mpfr_custom_init_set(value_, MPFR_ZERO_KIND, 0, bits, limbs());
  }
  mp_limb_t* limbs() { return long_limbs_ ? long_limbs_.get() : short_limbs_.data(); }

  mpfr_t value_;
  // Most numbers are short, and allocating one would cost as much as multiplying two.
  std::array<mp_limb_t, 6> short_limbs_{};
  std::unique_ptr<mp_limb_t[]> long_limbs_;
};

/// x with a relative error of a few units in the last place, also where a and b√d cancel.
inline Float approximate(const Surd& x, long bits) {
  if (x.d() == 0) return {x.a(), bits};
  const Float a(x.a(), bits);
  const Float radical = Float(x.b(), bits) * sqrt(Float(Rational(x.d()), bits));
  return x.a().sign() == -x.b().sign() ? Float(x.norm(), bits) / (a - radical) : a + radical;
}

inline std::vector<Float> approximate(const std::vector<Surd>& numbers, long bits) {
  std::vector<Float> result;
  result.reserve(numbers.size());
  for (const Surd& x : numbers) result.push_back(approximate(x, bits));
  return result;
}

}  // namespace ahat::detail
