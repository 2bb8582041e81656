#pragma once

#include <span>

#include "operators/mesh/sparse.hpp"

namespace ahat::detail {

class MatrixPair;

/// What a pointwise term changes: the matrices become M (I − σ_k diag d) + τ_k K.
struct PointwiseTerm {
  std::span<const Complex> sigma;
  const Vector<Complex>& d;
};

/// The factors of M + τ_k K for a fixed number of τ_k, with everything in elimination order.
class Factors {
 public:
  virtual ~Factors() = default;

  /// A singular system is no error here: its solutions are not finite.
  virtual void factor(const Sparse& M, const Sparse& K, std::span<const Complex> tau) = 0;

  /// The same with a pointwise term. False if that needs pivoting which these factors do not do.
  virtual bool factor_with(const MatrixPair& pair, std::span<const Complex> tau,
                           const PointwiseTerm& term) = 0;

  /// Replaces the right-hand sides, an array of Lanes, by the solutions. Allocates nothing.
  virtual void solve(double* x) = 0;
};

}  // namespace ahat::detail
