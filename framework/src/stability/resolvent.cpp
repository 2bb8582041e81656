#include "stability/resolvent.hpp"

#include <algorithm>
#include <cmath>

#include "stability/axis.hpp"
#include "stability/spectral_norm.hpp"

namespace ahat::detail {

namespace {

Float largest_modulus(const std::vector<Float>& numbers) {
  Float largest;
  for (const Float& x : numbers) largest = std::max(largest, abs(x));
  return largest;
}

std::vector<double> scaled_down(const std::vector<Float>& numbers, long exponent) {
  std::vector<double> result;
  result.reserve(numbers.size());
  for (const Float& x : numbers) result.push_back(ldexp(x, -exponent).to_double());
  return result;
}

/// The coefficients of X adj(I − zA) up to this degree, by M_k = M_(k−1) A + Q_k X.
Matrix<Float> adjugate_series(const std::vector<Float>& X, const Matrix<Float>& A,
                              const std::vector<Float>& Q, int degree) {
  const std::size_t s = A.size();
  Matrix<Float> series;
  Float product(0, Q[0].bits());
  for (int k = 0; k <= degree; ++k) {
    std::vector<Float> next(X.size(), Float(0, product.bits()));
    for (std::size_t entry = 0; entry < X.size(); ++entry) {
      if (k < std::ssize(Q)) next[entry].assign_product(Q[k], X[entry]);
      for (std::size_t m = 0; k > 0 && m < s; ++m) {
        product.assign_product(series.back()[entry - entry % s + m], A[m][entry % s]);
        next[entry] += product;
      }
    }
    series.push_back(std::move(next));
  }
  return series;
}

/// What that recurrence can lose: its errors grow like ‖A‖ᵏ, and M_k may be as small as Q_k.
long bits_lost(const Matrix<double>& A, const Polynomial& Q) {
  double norm = 1;
  for (const auto& row : A) {
    double sum = 0;
    for (const double a : row) sum += std::abs(a) / 32;
    norm = std::max(norm, 32 * std::min(sum, 1e306));
  }
  long smallest = 0;
  for (const Surd& x : Q.coefficients())
    smallest = std::min(smallest, approximate(x, 64).exponent());
  return std::lround(std::log2(norm) * static_cast<double>(A.size())) - smallest;
}

}  // namespace

RationalNorm::RationalNorm(Matrix<Float> numerator, int columns, std::vector<Float> denominator)
    : numerator_(std::move(numerator)), columns_(columns), denominator_(std::move(denominator)) {
  for (const auto& coefficient : numerator_) {
    const Float largest = largest_modulus(coefficient);
    shapes_.push_back(scaled_down(coefficient, largest.exponent()));
    sizes_.push_back(ldexp(Float(largest.sign()), largest.exponent()));
  }
}

RationalNorm::Scaled RationalNorm::in_doubles(const Float& y) const {
  const Float short_y = y.with_bits(53);
  std::vector<Float> terms;
  Float power = 1;
  for (const Float& size : sizes_) {
    terms.push_back(size * power);
    power = power * short_y;
  }
  const std::vector<double> zeros(shapes_[0].size());
  Scaled sum{zeros, zeros, largest_modulus(terms).exponent()};
  const std::vector<double> factors = scaled_down(terms, sum.exponent);
  for (std::size_t k = 0; k < factors.size(); ++k) {
    const double factor = k % 4 < 2 ? factors[k] : -factors[k];
    auto& part = k % 2 == 0 ? sum.real : sum.imaginary;
    for (std::size_t entry = 0; entry < part.size(); ++entry)
      part[entry] += factor * shapes_[k][entry];
  }
  return sum;
}

RationalNorm::Scaled RationalNorm::in_full_precision(const Float& y) const {
  const Float z_squared = -(y * y);
  std::vector<Float> even(shapes_[0].size());
  std::vector<Float> odd(even.size());
  for (auto k = numerator_.size(); k-- > 0;) {
    auto& part = k % 2 == 0 ? even : odd;
    for (std::size_t entry = 0; entry < part.size(); ++entry) {
      part[entry] = part[entry] * z_squared + numerator_[k][entry];
    }
  }
  for (Float& x : odd) x = x * y;
  const long exponent = std::max(largest_modulus(even), largest_modulus(odd)).exponent();
  return {scaled_down(even, exponent), scaled_down(odd, exponent), exponent};
}

Float RationalNorm::operator()(const Float& y) const {
  Scaled N = in_doubles(y);
  double norm = spectral_norm(N.real, N.imaginary, columns_);
  if (norm < 1e-9) {
    N = in_full_precision(y);
    norm = spectral_norm(N.real, N.imaginary, columns_);
  }
  return ldexp(Float(norm), N.exponent) / sqrt(squared_modulus(denominator_, y).with_bits(53));
}

ResolventNorms make_resolvent(const RungeKutta& method, const Decision& decision, long bits) {
  const int s = method.stages();
  const int n = decision.Q.degree();
  bits = std::max(bits, 64 + bits_lost(method.rounded.A, decision.Q));
  const Butcher<Float> tableau = method.tableau(bits);
  const std::vector<Float> Q = approximate(decision.Q.coefficients(), bits);

  std::vector<Float> identity(static_cast<std::size_t>(s) * s);
  for (int i = 0; i < s; ++i) identity[i * s + i] = 1;
  // The degrees are the exact ones, so no rounding error can grow at infinity.
  Matrix<Float> weights = adjugate_series(tableau.b, tableau.A, Q, n + decision.weight_growth - 1);
  weights.emplace(weights.begin(), s);
  return {{adjugate_series(identity, tableau.A, Q, n + decision.resolvent_growth), s, Q},
          {std::move(weights), s, Q}};
}

}  // namespace ahat::detail
