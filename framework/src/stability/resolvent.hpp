#pragma once

#include <vector>

#include "stability/decision.hpp"

namespace ahat::detail {

/// y → ‖N(iy)‖₂ / |Q(iy)| for a matrix polynomial N. Near a pole only Q is small, so Q is evaluated
/// in extended precision, and N in doubles unless it cancels too.
class RationalNorm {
 public:
  /// The coefficients of N, lowest first, each row by row.
  RationalNorm(Matrix<Float> numerator, int columns, std::vector<Float> denominator);

  Float operator()(const Float& y) const;

 private:
  /// N(iy) = 2^exponent (real + i·imaginary).
  struct Scaled {
    std::vector<double> real;
    std::vector<double> imaginary;
    long exponent = 0;
  };
  Scaled in_doubles(const Float& y) const;
  Scaled in_full_precision(const Float& y) const;

  Matrix<Float> numerator_;
  Matrix<double> shapes_;  ///< each coefficient over its size
  std::vector<Float> sizes_;
  int columns_;
  std::vector<Float> denominator_;
};

/// The two norms whose suprema are the bounds, in the basis of the stages.
struct ResolventNorms {
  RationalNorm matrix;   ///< (I − zA)⁻¹
  RationalNorm weights;  ///< z bᵀ(I − zA)⁻¹
};

/// Works with at least this many bits.
ResolventNorms make_resolvent(const RungeKutta& method, const Decision& decision, long bits);

}  // namespace ahat::detail
