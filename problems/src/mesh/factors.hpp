#pragma once

#include <span>

#include "mesh/sparse.hpp"

namespace ahat::detail {

/// The factors of M + τ_k K for a fixed number of τ_k, with the matrices in elimination order.
class Factors {
 public:
  virtual ~Factors() = default;

  /// A singular system is no error here: its solutions are not finite.
  virtual void factor(const Sparse& M, const Sparse& K, std::span<const Complex> tau) = 0;

  /// Replaces the right-hand sides, an array of Lanes, by the solutions. Allocates nothing.
  virtual void solve(double* x) = 0;
};

}  // namespace ahat::detail
