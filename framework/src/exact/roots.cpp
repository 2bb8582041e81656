#include "exact/roots.hpp"

#include <algorithm>
#include <numeric>

#include "exact/float.hpp"

namespace ahat::detail {

namespace {

using Sequence = std::vector<Polynomial>;

int sign_at_infinity(const Polynomial& p) { return p.leading().sign(); }
int sign_at_minus_infinity(const Polynomial& p) {
  return p.degree() % 2 == 0 ? p.leading().sign() : -p.leading().sign();
}
int sign_at_zero(const Polynomial& p) { return p[0].sign(); }

template <class Sign>
int sign_changes(const Sequence& sequence, Sign sign_of) {
  int changes = 0;
  int last = 0;
  for (const Polynomial& p : sequence) {
    const int sign = sign_of(p);
    if (sign * last < 0) ++changes;
    if (sign != 0) last = sign;
  }
  return changes;
}

/// Entry k is the number of real roots of multiplicity above k, from a point that is no root up to
/// +∞. The point is given by the sign that a polynomial takes there.
template <class Sign>
std::vector<int> roots_by_multiplicity(Polynomial p, Sign sign_at_start) {
  std::vector<int> counts;
  while (p.degree() > 0) {
    const Sequence sturm = remainder_sequence(p, derivative(p));
    counts.push_back(sign_changes(sturm, sign_at_start) - sign_changes(sturm, sign_at_infinity));
    p = monic(sturm.back());
  }
  return counts;
}

/// A power of two above the modulus of every root (Fujiwara's bound).
Rational root_bound(const Polynomial& p) {
  long exponent = 0;
  for (int k = 1; k <= p.degree(); ++k) {
    const Float ratio = approximate(p[p.degree() - k] / p.leading(), 64);
    exponent = std::max(exponent, ratio.exponent() / k + 1);
  }
  return power(Rational(2), exponent + 1);
}

}  // namespace

OnAxis on_imaginary_axis(const Polynomial& p) {
  std::vector<Surd> real(p.degree() + 1);
  std::vector<Surd> imaginary(p.degree() + 1);
  for (int k = 0; k <= p.degree(); ++k)
    (k % 2 == 0 ? real : imaginary)[k] = k % 4 < 2 ? p[k] : -p[k];
  return {Polynomial(std::move(real)), Polynomial(std::move(imaginary))};
}

Polynomial squared_modulus_on_axis(const Polynomial& p) {
  const auto [real, imaginary] = on_imaginary_axis(p);
  const Polynomial even = real * real + imaginary * imaginary;
  std::vector<Surd> coefficients;
  for (int k = 0; k <= even.degree(); k += 2) coefficients.push_back(even[k]);
  return Polynomial(std::move(coefficients));
}

RootCount count_roots(const Polynomial& p) {
  // As y runs through ℝ, arg p(iy) grows by π(left − right), which a Cauchy index measures. The
  // roots on the axis are the real roots that the two parts of p(iy) share.
  const auto [real, imaginary] = on_imaginary_axis(p);
  const bool even = p.degree() % 2 == 0;
  const Sequence routh =
      even ? remainder_sequence(real, imaginary) : remainder_sequence(imaginary, real);
  const int index =
      sign_changes(routh, sign_at_minus_infinity) - sign_changes(routh, sign_at_infinity);
  const auto shared = roots_by_multiplicity(monic(routh.back()), sign_at_minus_infinity);
  const int axis = std::accumulate(shared.begin(), shared.end(), 0);
  const int left = (p.degree() - axis + (even ? -index : index)) / 2;
  return {left, axis, p.degree() - axis - left};
}

bool is_nonnegative(const Polynomial& p) {
  const auto& all = p.coefficients();
  if (std::ranges::none_of(all, [](const Surd& x) { return x.sign() < 0; })) return true;
  const Polynomial rest({std::ranges::find_if_not(all, &Surd::is_zero), all.end()});
  if (sign_at_zero(rest) < 0 || sign_at_infinity(rest) < 0) return false;

  int odd_roots = 0;
  int parity = 1;
  for (const int count : roots_by_multiplicity(rest, sign_at_zero)) {
    odd_roots += parity * count;
    parity = -parity;
  }
  return odd_roots == 0;
}

std::vector<Bracket> isolate_real_roots(const Polynomial& p) {
  if (p.degree() < 1) return {};
  const Sequence sturm = remainder_sequence(p, derivative(p));
  struct Point {
    Rational x;
    int changes;
  };
  const auto point = [&](const Rational& x) {
    return Point{x, sign_changes(sturm, [at = Surd(x)](const auto& f) { return f(at).sign(); })};
  };
  const auto is_root = [&](const Point& at) { return sturm.front()(at.x).is_zero(); };

  std::vector<Bracket> brackets;
  const Rational bound = root_bound(p);
  Point lower = point(-bound);
  for (std::vector<Point> uppers{point(bound)}; !uppers.empty();) {
    const Point upper = uppers.back();
    const int roots = lower.changes - upper.changes;  // in (lower, upper]
    if (roots > 1 || (roots == 1 && is_root(lower) && !is_root(upper))) {
      uppers.push_back(point((lower.x + upper.x) / 2));
      continue;
    }
    if (roots == 1) brackets.push_back({is_root(upper) ? upper.x : lower.x, upper.x});
    lower = upper;
    uppers.pop_back();
  }
  return brackets;
}

Bracket refine(const Polynomial& p, Bracket bracket, long bits) {
  // Abbott's quadratic refinement: the secant picks one of 2^new_bits cells. That number doubles
  // while it picks the right one, and halves when it does not.
  const Rational target = power(Rational(2), -bits);
  Rational& lower = bracket.lower;
  Rational& upper = bracket.upper;
  if (upper - lower <= target) return bracket;
  Surd at_lower = p(lower);
  Surd at_upper = p(upper);
  const auto cut = [&](const Rational& x) {
    if (x <= lower || x >= upper) return;
    Surd value = p(x);
    if (value.is_zero()) lower = upper = x;
    const bool below = value.sign() == at_lower.sign();
    (below ? lower : upper) = x;
    (below ? at_lower : at_upper) = std::move(value);
  };

  const auto known_bits = [&] { return -Float(upper - lower, 64).exponent(); };
  for (long new_bits = std::max(2L, known_bits() - 16); upper - lower > target;) {
    new_bits = std::min(new_bits, bits - known_bits() + 1);
    const Rational cell = (upper - lower) * power(Rational(2), -new_bits);
    const Float height = approximate(at_lower, new_bits + 64);
    const Float fraction = height / (height - approximate(at_upper, new_bits + 64));
    const Rational guess = lower + cell * floor(ldexp(fraction, new_bits).to_rational());
    cut(guess);
    cut(guess + cell);
    if (upper - lower <= cell) {
      new_bits *= 2;
    } else {
      cut((lower + upper) / 2);
      new_bits = std::max(1L, new_bits / 2);
    }
  }
  return bracket;
}

std::optional<Rational> rational_root(const Polynomial& p, const Bracket& bracket) {
  // The denominator of a rational root divides the leading coefficient.
  const Polynomial whole = primitive(monic(p));
  const Rational& lead = whole.leading().a();
  const Bracket narrow = refine(whole, bracket, bit_length(numerator(lead)));
  const Rational candidate = floor(narrow.upper * lead) / lead;
  if (candidate >= narrow.lower && whole(candidate).is_zero()) return candidate;
  return std::nullopt;
}

}  // namespace ahat::detail
