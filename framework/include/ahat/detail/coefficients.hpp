#pragma once

#include <vector>

namespace ahat {
class Certificate;
}

namespace ahat::detail {

using Rows = std::vector<std::vector<double>>;

/// What a stepper needs of a collocation method, each number rounded once from its exact value.
/// A node at 0 is an explicit stage and is taken out, which leaves m = s or s − 1 stages:
///
///     Z_i     = h Σ_j A_ij F_j + h a0_i F(u_n)
///     u_{n+1} = u_n + Σ_i d_i Z_i + h d0 F(u_n)
struct StageCoefficients {
  std::vector<double> c;   ///< the m nodes other than 0, ascending
  Rows A;                  ///< m × m and invertible
  std::vector<double> a0;  ///< all 0 without a node at 0
  std::vector<double> d;   ///< bᵀA⁻¹
  double d0 = 0;
  bool explicit_stage = false;  ///< whether 0 is a node
};

/// The update of Γ in Nordsieck form. With γ(t_n + τh) = Σ_k g_k τ^k for k < s, a step does
/// g ← P g (Pascal's matrix, τ → τ + 1) and then g ← g + corrector · (N(u_n) − g_0).
struct NordsieckCoefficients {
  std::vector<double> corrector;
  Rows from_stages;  ///< s × s: g from the values of γ at all s nodes, ascending
};

StageCoefficients stage_coefficients(const Certificate& certificate);

/// The certificate must be that of a Relaxation.
NordsieckCoefficients nordsieck_coefficients(const Certificate& certificate);

}  // namespace ahat::detail
