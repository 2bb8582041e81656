#include "exact/polynomial.hpp"

#include <algorithm>
#include <utility>

namespace ahat::detail {

namespace {

/// |lead(g)|^(deg f − deg g + 1) · rem(f, g), which takes no division.
Polynomial pseudo_remainder(const Polynomial& f, const Polynomial& g) {
  const Surd scale = abs(g.leading());
  const bool negative = g.leading().sign() < 0;
  std::vector<Surd> r = f.coefficients();
  for (int shift = f.degree() - g.degree(); shift >= 0; --shift) {
    const Surd top = negative ? -r.back() : r.back();
    r.pop_back();
    for (Surd& coefficient : r) coefficient *= scale;
    for (int k = 0; k < g.degree(); ++k) r[k + shift] -= top * g[k];
  }
  return Polynomial(std::move(r));
}

/// Arithmetic modulo a prime, in which a rational polynomial is a list of residues.
constexpr std::uint64_t prime = 2'147'483'647;
using Residues = std::vector<std::uint64_t>;

/// Empty if p is irrational or the prime divides its leading coefficient.
Residues residues(const Polynomial& p) {
  Residues result;
  const Polynomial whole = primitive(p);
  for (const Surd& x : whole.coefficients()) {
    if (x.d() != 0) return {};
    result.push_back(mpz_fdiv_ui(mpq_numref(x.a().backend().data()), prime));
  }
  return result.empty() || result.back() == 0 ? Residues() : result;
}

/// A common factor would survive modulo the prime, so true is a proof; false proves nothing.
bool coprime_modulo_prime(const Polynomial& p, const Polynomial& q) {
  Residues f = residues(p);
  Residues g = residues(q);
  if (f.empty() || g.empty()) return false;
  while (!g.empty()) {
    while (f.size() >= g.size()) {
      const std::uint64_t top = prime - f.back();
      const std::size_t shift = f.size() - g.size();
      for (std::size_t k = 0; k < f.size(); ++k) {
        f[k] = (f[k] * g.back() + (k < shift ? 0 : top * g[k - shift])) % prime;
      }
      while (!f.empty() && f.back() == 0) f.pop_back();
    }
    std::swap(f, g);
  }
  return f.size() == 1;
}

}  // namespace

Polynomial::Polynomial(std::vector<Surd> coefficients) : coefficients_(std::move(coefficients)) {
  while (!coefficients_.empty() && coefficients_.back().is_zero()) coefficients_.pop_back();
}

Polynomial Polynomial::with_roots(const std::vector<Surd>& roots) {
  Polynomial product({1});
  for (const Surd& root : roots) product = product * Polynomial({-root, 1});
  return product;
}

const Surd& Polynomial::operator[](int k) const {
  static const Surd zero;
  return k >= 0 && k <= degree() ? coefficients_[k] : zero;
}

Polynomial operator+(const Polynomial& p, const Polynomial& q) {
  std::vector<Surd> sum;
  for (int k = 0; k <= std::max(p.degree(), q.degree()); ++k) sum.push_back(p[k] + q[k]);
  return Polynomial(std::move(sum));
}

Polynomial operator-(const Polynomial& p, const Polynomial& q) { return p + Surd(-1) * q; }

Polynomial operator*(const Polynomial& p, const Polynomial& q) {
  if (p.is_zero() || q.is_zero()) return {};
  std::vector<Surd> product(p.degree() + q.degree() + 1);
  for (int j = 0; j <= p.degree(); ++j) {
    if (p[j].is_zero()) continue;
    for (int k = 0; k <= q.degree(); ++k) product[j + k] += p[j] * q[k];
  }
  return Polynomial(std::move(product));
}

Polynomial operator*(const Surd& factor, const Polynomial& p) {
  std::vector<Surd> scaled = p.coefficients();
  for (Surd& coefficient : scaled) coefficient *= factor;
  return Polynomial(std::move(scaled));
}

Polynomial operator/(const Polynomial& p, const Surd& divisor) {
  std::vector<Surd> scaled = p.coefficients();
  for (Surd& coefficient : scaled) coefficient /= divisor;
  return Polynomial(std::move(scaled));
}

Polynomial operator/(const Polynomial& p, const Polynomial& q) {
  std::vector<Surd> rest = p.coefficients();
  std::vector<Surd> quotient(std::max(0, p.degree() - q.degree() + 1));
  for (int shift = p.degree() - q.degree(); shift >= 0; --shift) {
    quotient[shift] = rest[shift + q.degree()] / q.leading();
    for (int k = 0; k < q.degree(); ++k) rest[shift + k] -= quotient[shift] * q[k];
  }
  return Polynomial(std::move(quotient));
}

Polynomial derivative(const Polynomial& p) {
  std::vector<Surd> slope;
  for (int k = 1; k <= p.degree(); ++k) slope.push_back(k * p[k]);
  return Polynomial(std::move(slope));
}

Polynomial compose(const Polynomial& p, const Polynomial& q) {
  Polynomial value;
  for (int k = p.degree(); k >= 0; --k) value = value * q + Polynomial({p[k]});
  return value;
}

Polynomial monic(const Polynomial& p) { return p / p.leading(); }

Polynomial primitive(const Polynomial& p) {
  if (p.is_zero()) return p;
  Integer common_factor = 0;
  Integer common_denominator = 1;
  for (const Surd& coefficient : p.coefficients()) {
    for (const Rational* part : {&coefficient.a(), &coefficient.b()}) {
      common_factor = gcd(common_factor, numerator(*part));
      common_denominator = lcm(common_denominator, denominator(*part));
    }
  }
  return Surd(Rational(common_denominator, common_factor)) * p;
}

std::vector<Polynomial> remainder_sequence(const Polynomial& f, const Polynomial& g) {
  std::vector<Polynomial> sequence{primitive(f)};
  Surd lead = 1;
  Surd minor = 1;
  for (Polynomial next = primitive(g); !next.is_zero();) {
    const int drop = sequence.back().degree() - next.degree();
    Polynomial rest = pseudo_remainder(sequence.back(), next) / -(lead * power(minor, drop));
    lead = abs(next.leading());
    minor = power(lead, drop) / power(minor, drop - 1);
    sequence.push_back(std::exchange(next, std::move(rest)));
  }
  return sequence;
}

Polynomial gcd(const Polynomial& p, const Polynomial& q) {
  if (coprime_modulo_prime(p, q)) return Polynomial({1});
  const auto sequence =
      p.degree() >= q.degree() ? remainder_sequence(p, q) : remainder_sequence(q, p);
  return monic(sequence.back());
}

Polynomial square_free(const Polynomial& p) { return p / gcd(p, derivative(p)); }

}  // namespace ahat::detail
