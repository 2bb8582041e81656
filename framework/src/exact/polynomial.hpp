#pragma once

#include <vector>

#include "exact/surd.hpp"

namespace ahat::detail {

/// Σ p_k x^k, for a list of coefficients that is not empty.
template <class T>
T horner(const std::vector<T>& p, const T& x) {
  T value = p.back();
  for (auto k = p.size() - 1; k-- > 0;) value = std::move(value) * x + p[k];
  return value;
}

/// A polynomial over ℚ or ℚ(√d).
class Polynomial {
 public:
  Polynomial() = default;
  /// Lowest power first.
  explicit Polynomial(std::vector<Surd> coefficients);

  /// Π (x − root).
  static Polynomial with_roots(const std::vector<Surd>& roots);

  /// −1 for the zero polynomial.
  int degree() const { return static_cast<int>(coefficients_.size()) - 1; }
  bool is_zero() const { return coefficients_.empty(); }
  const std::vector<Surd>& coefficients() const { return coefficients_; }
  const Surd& leading() const { return coefficients_.back(); }
  /// The coefficient of x^k, for any k.
  const Surd& operator[](int k) const;
  Surd operator()(const Surd& x) const { return is_zero() ? 0 : horner(coefficients_, x); }

  friend bool operator==(const Polynomial&, const Polynomial&) = default;

 private:
  std::vector<Surd> coefficients_;
};

Polynomial operator+(const Polynomial& p, const Polynomial& q);
Polynomial operator-(const Polynomial& p, const Polynomial& q);
Polynomial operator*(const Polynomial& p, const Polynomial& q);
Polynomial operator*(const Surd& factor, const Polynomial& p);
Polynomial operator/(const Polynomial& p, const Surd& divisor);
/// The quotient, without the remainder.
Polynomial operator/(const Polynomial& p, const Polynomial& q);

Polynomial derivative(const Polynomial& p);
/// p(q(x)).
Polynomial compose(const Polynomial& p, const Polynomial& q);
Polynomial monic(const Polynomial& p);
/// The positive multiple of p whose coefficients a + b√d are whole and have no common factor.
Polynomial primitive(const Polynomial& p);

/// f, g, −rem(f, g), … down to their greatest common divisor, each up to a positive factor.
/// The factors are those of Collins's subresultants, which keep the coefficients whole and let
/// them grow only linearly. Needs deg f ≥ deg g.
std::vector<Polynomial> remainder_sequence(const Polynomial& f, const Polynomial& g);

/// Monic. One of the two may be zero.
Polynomial gcd(const Polynomial& p, const Polynomial& q);
/// The polynomial with the roots of p, each once.
Polynomial square_free(const Polynomial& p);

}  // namespace ahat::detail
