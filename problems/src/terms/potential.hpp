#pragma once

#include <memory>

#include "ahat/detail/term.hpp"

#include "functions/coefficients.hpp"

namespace ahat::detail {

/// The complex potential of Schrödinger's equation, G_c = N_c u_c with
///
///     N = gain − absorption − i (potential + nonlinearity).
///
/// The four are one term, so that they cost one pass over a tile.
struct Potential final : Term {
  /// Throws InputError if the gain or the absorption is negative.
  Potential(const FieldSet& fields, Coefficients nonlinearities, Coefficients potentials,
            Coefficients gains, Coefficients absorptions);

  bool is_zero() const;

  Traits traits() const override;
  std::unique_ptr<TermEvaluator> evaluator(int stages) const override;
  TimeData time_data() const override;
  void require_rate() const override {}
  void require_flow() const override;

  Coefficients nonlinearity;
  Coefficients potential;  ///< does not depend on the state
  Coefficients gain;
  Coefficients absorption;
};

}  // namespace ahat::detail
