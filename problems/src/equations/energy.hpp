#pragma once

#include <memory>

#include "ahat/detail/linear_operator.hpp"
#include "ahat/detail/term.hpp"

#include "walls/wall_data.hpp"

namespace ahat::detail {

/// The work along the ray from 0 to u:
///
///     E = Re ⟨u, φ (L u/2 + ∫₀¹ G(s u) ds + f)⟩,
///
/// with the capacity in the inner product, φ = −1 for heat, and φ = 2i and no f for Schrödinger's
/// equation. If the right-hand side is a gradient, E is its potential. Damping, gain and absorption
/// add nothing to it.
class Energy {
 public:
  /// The terms are all but the data of the walls.
  Energy(const Media& media, LinearOperators operators, Terms terms, const WallData& walls);

  double operator()(const Fields& state, double t) const;

 private:
  /// ∫₀¹ G(s u) ds.
  Fields mean_along_ray(const Fields& u, TermEvaluator& term) const;

  const Media& media_;
  std::shared_ptr<const LinearOperator> linear_;
  std::shared_ptr<const Term> term_;
  const WallData& walls_;
};

}  // namespace ahat::detail
