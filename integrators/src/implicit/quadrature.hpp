#pragma once

#include <span>
#include <vector>

#include "implicit/stages.hpp"

namespace ahat::detail {

/// Integrates the rates of a BalanceLaw over a step, as unknowns q′ = rate(u, t) on which nothing
/// depends. All ranks call its members together.
class Quadrature {
 public:
  Quadrature(const Model& model, Stages& stages);

  /// Takes the rates of the step that has been solved, with nothing of it counted yet.
  void begin();

  /// Adds to the totals, or takes from them, so that they count this fraction of the step.
  void count_until(double fraction, std::span<double> totals);

 private:
  const Ranks& ranks_;
  Stages& stages_;
  int size_;
  int count_;  ///< of the stages
  BalanceLaw::Rates at_stages_;
  BalanceLaw::Rates at_start_;  ///< if the method has an explicit stage
  std::vector<double> rates_;   ///< of each stage, and then of the start
  SmallMatrix weights_;
  std::vector<double> counted_;
};

}  // namespace ahat::detail
