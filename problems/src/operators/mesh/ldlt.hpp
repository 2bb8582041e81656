#pragma once

#include <vector>

#include "ahat/detail/memory.hpp"

#include "operators/mesh/factors.hpp"
#include "operators/mesh/panels.hpp"

namespace ahat::detail {

/// M + τ_k K = L_k D_k L_kᵀ for real symmetric M and K: left-looking, by panels, with no pivoting
/// and no allocation. The systems share their pattern, so they run side by side in Lanes.
///
/// A solve is bound by the memory that it reads, and this reads one triangle and few indices.
class Ldlt final : public Factors {
 public:
  /// Whether it is safe not to pivot, for a definite M and a semidefinite K. With θ = arg τ, the
  /// Hermitian part of e^(−iθ/2) (M + τK) is cos(θ/2) (M + |τ|K), so entries grow by no more than
  /// about 1/cos(θ/2).
  static bool is_stable(Complex tau);

  /// `panels` covers the patterns of the matrices to come, and outlives this.
  Ldlt(const Panels& panels, int systems);

  void factor(const Sparse& M, const Sparse& K, std::span<const Complex> tau) override;

  /// M must be diagonal. Each pivot is taken as a row sum less the rest of its row, as in
  /// Grassmann, Taksar and Heyman's algorithm, so that M is not lost beside a large τK.
  bool factor_with(const MatrixPair& pair, std::span<const Complex> tau,
                   const PointwiseTerm& term) override;

  void solve(double* x) override { substitute(x); }

  /// solve(), which several threads may call at once.
  void substitute(double* x) const;

  /// D of the first system.
  Complex pivot(Index column) const;

 private:
  const Panels& panels_;
  int systems_;
  Buffer entries_;  ///< of L, with 1/D on the diagonal
  Buffer pivots_;
  std::vector<int> slot_;  ///< where each row is in the panel being factored
};

}  // namespace ahat::detail
