#include "operators/recurrence.hpp"

#include <cmath>

namespace ahat::detail {
namespace {

using Complex = std::complex<double>;

/// The root of z² − b z + c that is larger in modulus, given the discriminant b² − 4c.
Complex larger_root(Complex b, Complex discriminant) {
  const Complex root = std::sqrt(discriminant);
  return (std::real(std::conj(b) * root) >= 0 ? b + root : b - root) / 2.0;
}

}  // namespace

/// (d − a δ²)(1 − b δ²) has a + d b = q and a b = q/12.
std::array<Tridiagonal, 2> tridiagonal_factors(Scheme scheme, Complex d, Complex q) {
  const Complex a = scheme == Scheme::fd4 ? larger_root(q, q * (q - d / 3.0)) : q;
  if (scheme != Scheme::fd4 || a == 0.0) return {{{d, a}, {1, 0}}};
  return {{{d, a}, {1, q / (12.0 * a)}}};
}

Recurrence::Recurrence(const Axis& axis, Tridiagonal system) {
  const auto [d, q] = system;
  inverse_pivot = 1.0 / larger_root(d + 2.0 * q, d * (d + 4.0 * q));
  w = q * inverse_pivot;
  // Rounding w perturbs d or q by √(q/d) units in the last place, and inverse_pivot decides which.
  // Keep d exact, and with it the smoothest modes, unless q outweighs it even in those.
  const auto n = static_cast<double>(axis.points);
  if (axis.boundary != Boundary::dirichlet || std::norm(d * (n * n)) > std::norm(q)) {
    inverse_pivot = (1.0 - w) * (1.0 - w) / d;
  }
}

Response Response::of(Complex w, std::size_t length) {
  Response total;
  for (Response run{w, 1, 1}; length > 0; length /= 2, run = run.then(run)) {
    if (length % 2 == 1) total = total.then(run);
  }
  return total;
}

// With T = w^n and S = Σ w^2j, a sweep from y_{−1} adds T y_{−1} to the last y and w S y_{−1} to
// the moment M. Then x_0 = inverse_pivot M + T x_n, and inverse_pivot y_j = x_j − w x_{j+1} also
// holds at j = −1.
Ends::Ends(Boundary boundary, const Recurrence& recurrence, const Response& line) {
  const auto [w, inverse_pivot] = recurrence;
  const auto [T, sum, S] = line;
  if (boundary == Boundary::dirichlet) {  // x_{−1} = x_n = 0
    y = {-w / (1.0 + w * w * S), 0};
  } else if (boundary == Boundary::neumann) {  // x_{−1} = x_0 and x_n = x_{n−1}
    const Complex reflection = inverse_pivot / (1.0 - w);
    y = {1.0 / S, T / ((1.0 - w) * S)};
    x = {reflection * T * y.moment, reflection * (1.0 + T * y.last)};
  } else {                                         // y_{−1} = y_{n−1} and x_n = x_0
    const Complex laps = 1.0 / ((1.0 - w) * sum);  // 1/(1 − T)
    y = {0, laps};
    x = {inverse_pivot * laps, inverse_pivot * laps * w * S * laps};
  }
}

}  // namespace ahat::detail
