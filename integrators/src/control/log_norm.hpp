#pragma once

#include <vector>

#include "implicit/stages.hpp"

namespace ahat::detail {

/// Bounds the rate at which the equation can magnify an error.
///
/// The gate has shown that L magnifies none. So ‖e‖′ ≤ μ ‖e‖, where the *logarithmic norm* μ is the
/// largest eigenvalue of (J + Jᵀ)/2 at any point. A potential adds nothing to it.
class LogNorm {
 public:
  explicit LogNorm(const Model& model);

  /// μ for the step that the stages hold, and at least 0. It is infinite unless J at the start
  /// speaks for the step, which takes one field and a G that is pointwise, smooth and steady.
  double of(Stages& stages);

 private:
  const Model& model_;
  std::vector<double> by_tile_;
};

}  // namespace ahat::detail
