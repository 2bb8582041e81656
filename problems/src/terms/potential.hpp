#pragma once

#include <memory>

#include "ahat/detail/term.hpp"

#include "terms/coefficient.hpp"

namespace ahat::detail {

/// The complex potential of Schrödinger's equation, G = N u with
///
///     N = −absorption(x…) − i (potential(x…, t) + nonlinearity(ρ, x…, t)),     ρ = |u|².
///
/// The three are one term, so that they cost one pass over a tile.
class Potential final : public Term {
 public:
  /// Throws InputError unless the absorption is steady and at least 0.
  Potential(StateFunction nonlinearity, Coefficient potential, Coefficient absorption);

  bool is_zero() const;

  /// The real field potential · ρ + ∫₀^ρ nonlinearity, whose integral is its share of the energy.
  Fields energy_density(const Fields& u, double t) const;

  Traits traits() const override;
  std::unique_ptr<TermEvaluator> evaluator(int stages) const override;
  TimeData time_data() const override { return nonlinearity_.time_data() + potential_.time_data(); }
  void require_rate() const override {}

 private:
  class Evaluator;

  StateFunction nonlinearity_;
  Coefficient potential_;
  Coefficient absorption_;
  double strongest_absorption_;
};

/// The term G = (Im N) u for the rate N of another term. For a Potential that is the flow in
/// imaginary time, which lowers the energy.
std::shared_ptr<const Term> in_imaginary_time(std::shared_ptr<const Term> term);

}  // namespace ahat::detail
