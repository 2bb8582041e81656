#pragma once

#include <array>
#include <complex>
#include <cstddef>

#include "ahat/axis.hpp"

namespace ahat::detail {

/// The operator d − q δ² along an axis, with δ² the second difference.
struct Tridiagonal {
  std::complex<double> d;
  std::complex<double> q;
};

/// The number of tridiagonal factors of a shifted finite-difference scheme.
inline int count_factors(Scheme scheme) { return scheme == Scheme::fd4 ? 2 : 1; }

/// Factors d − q D, where D is δ² for fd2 and δ² − δ⁴/12 for fd4.
std::array<Tridiagonal, 2> tridiagonal_factors(Scheme scheme, std::complex<double> d,
                                               std::complex<double> q);

/// With w the root of q (1 − w)² = d w in the unit disc, (d − q δ²) x = r splits into two sweeps,
///
///     y_j = r_j + w y_{j−1},     x_j = inverse_pivot y_j + w x_{j+1}.
///
/// So the factors are two numbers, and there is no pivot that an indefinite system could cancel.
struct Recurrence {
  Recurrence() = default;
  Recurrence(const Axis& axis, Tridiagonal system);

  std::complex<double> w;
  std::complex<double> inverse_pivot;
};

/// The effect of the starting value y_{−1} on a sweep over ℓ points. The sums are accumulated,
/// since their closed forms are 0/0 as w → ±1.
struct Response {
  std::complex<double> through = 1;  ///< w^ℓ
  std::complex<double> sum = 0;      ///< Σ_{j<ℓ} w^j
  std::complex<double> squares = 0;  ///< Σ_{j<ℓ} w^2j

  static Response of(std::complex<double> w, std::size_t length);

  /// The response of these points followed by those of `next`.
  Response then(const Response& next) const {
    return {through * next.through, sum + through * next.sum,
            squares + through * through * next.squares};
  }
};

/// The boundary conditions, as the values y_{−1} and x_n that start the sweeps. Both are linear in
/// two results of a forward sweep from zero: its moment Σ w^j y_j and its last value.
struct Ends {
  struct Weights {
    std::complex<double> moment;
    std::complex<double> last;
  };

  Ends() = default;
  Ends(Boundary boundary, const Recurrence& recurrence, const Response& line);

  Weights y;
  Weights x;
};

}  // namespace ahat::detail
