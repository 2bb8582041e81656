#pragma once

#include <optional>
#include <vector>

#include "ahat/detail/root_count.hpp"

#include "exact/polynomial.hpp"

// Exact answers about where a polynomial's roots lie, all from Sturm's theorem.

namespace ahat::detail {

/// The test of Routh and Hurwitz, singular cases included. p is not zero.
RootCount count_roots(const Polynomial& p);

/// p(iy) = real(y) + i·imaginary(y).
struct OnAxis {
  Polynomial real;
  Polynomial imaginary;
};
OnAxis on_imaginary_axis(const Polynomial& p);

/// |p(iy)|² as a polynomial in y².
Polynomial squared_modulus_on_axis(const Polynomial& p);

/// Whether p(x) ≥ 0 for all x ≥ 0.
bool is_nonnegative(const Polynomial& p);

/// Holds one simple root. Either both ends are that root, or p has opposite signs at them.
struct Bracket {
  Rational lower;
  Rational upper;
};

/// The real roots of a square-free polynomial, ascending.
std::vector<Bracket> isolate_real_roots(const Polynomial& p);

/// Narrows the bracket to a width of at most 2^−bits.
Bracket refine(const Polynomial& p, Bracket bracket, long bits);

/// The root in the bracket, if it is rational.
std::optional<Rational> rational_root(const Polynomial& p, const Bracket& bracket);

}  // namespace ahat::detail
