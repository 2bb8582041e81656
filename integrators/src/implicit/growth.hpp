#pragma once

#include <cmath>

#include "field_norms.hpp"
#include "implicit/stage_equations.hpp"

namespace ahat::detail {

/// Measures how fast a real scalar problem can magnify a disturbance: the largest eigenvalue λ of L
/// + J.
///
/// A stiffly stable method damps every mode with large |hλ|, also one that should grow, and an
/// error estimate cannot see a seed that is below the tolerance. The first pole of R lies at h ρ(A)
/// λ = 1, and a root beyond it is false. max J will not do as a bound, since diffusion balances it
/// at every steady front.
class GrowthRate {
 public:
  GrowthRate(const Model& model, StageEquations& equations);

  /// Whether λ can exceed `limit`, with the last of the real fields `rates` as J.
  bool may_exceed(const Fields& rates, double limit) const;

  /// A lower bound on that λ, which is close if λ is large.
  double of(const Fields& rates);

  /// The same for J at the start of the step, counting no growth where a field's modulus is above
  /// its `largest_states`; or 0, if λ cannot exceed `limit`. Of several fields it takes only the
  /// diagonal of J.
  double at_start(double limit, const PerField* largest_states = nullptr);

 private:
  const Model& model_;
  const Layout& layout_;
  StageEquations& equations_;
  Fields start_rates_;
  Fields mode_;
  Fields image_;
};

}  // namespace ahat::detail
