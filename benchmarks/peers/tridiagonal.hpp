#pragma once

#include <cmath>

#include "arrays.hpp"

namespace ahat::peers {

/// The real matrix [a b; c d], acting on the two parts of a complex number.
struct Block {
  double a, b, c, d;

  Block operator-(Block other) const {
    return {a - other.a, b - other.b, c - other.c, d - other.d};
  }
  Complex operator*(Complex z) const {
    return {a * z.real() + b * z.imag(), c * z.real() + d * z.imag()};
  }
};

inline Complex inverse(Complex z) { return std::conj(z) / std::norm(z); }

inline Block inverse(Block m) {
  const double r = 1 / (m.a * m.d - m.b * m.c);
  return {m.d * r, -m.b * r, -m.c * r, m.a * r};
}

// t − w z, fused so that a sweep has the shortest chain of dependent operations.

inline double less_product(double t, double w, double z) { return std::fma(-w, z, t); }

inline Complex less_product(Complex t, Block w, Complex z) {
  return {less_product(less_product(t.real(), w.a, z.real()), w.b, z.imag()),
          less_product(less_product(t.imag(), w.c, z.real()), w.d, z.imag())};
}

inline Complex less_product(Complex t, Complex w, Complex z) {
  return less_product(t, Block{w.real(), -w.imag(), w.imag(), w.real()}, z);
}

/// LU without pivoting for x[j − 1] + diagonal(j) x[j] + x[j + 1] = scale b[j].
template <class Entry, class Scalar>
class Tridiagonal {
 public:
  template <class Diagonal>
  void factor(long n, Scalar scale, Diagonal diagonal) {
    inverse_pivots_.resize(n);
    scale_ = scale;
    Entry last{};
    for (long j = 0; j < n; ++j) inverse_pivots_[j] = last = inverse(diagonal(j) - last);
  }

  void solve(const Scalar* b, Scalar* x) const {
    const Array<Entry>& w = inverse_pivots_;
    const long n = length(w);
    Scalar z = x[0] = scale_ * b[0];
    for (long j = 1; j < n; ++j) x[j] = z = less_product(scale_ * b[j], w[j - 1], z);
    z = 0;
    for (long j = n - 1; j >= 0; --j) x[j] = z = less_product(w[j] * x[j], w[j], z);
  }

 private:
  Array<Entry> inverse_pivots_;
  Scalar scale_{};
};

}  // namespace ahat::peers
