#include "ahat/detail/splitting_evidence.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "method/exact_splitting.hpp"

namespace ahat::detail {

// The flow exp(ahL) of a dissipative L is a contraction for a ≥ 0, and for a < 0 its norm is
// unbounded over the grids. Other substeps cannot make up for that, since the pointwise terms
// between them mix the waves. Those terms are bounded on every grid, so the signs of b do not
// matter.
std::optional<BackwardSubstep> backward_substep(const SplittingMethod& method) {
  const std::vector<Datum>& a = exact_of(method).weights.a;
  const auto least = std::ranges::min_element(a, {}, &Datum::value);
  if (least->value.sign() >= 0) return std::nullopt;
  const auto index = static_cast<int>(least - a.begin());
  const double weight = method.a()[index];
  return BackwardSubstep{
      index + 1, weight,
      fmt::format(
          "substep {} of L goes backward, with the weight {:.6g}. It multiplies a wave that "
          "should decay at the rate λ by exp({:.6g} hλ), which has no bound as the grid is "
          "refined",
          index + 1, weight, -weight)};
}

SplittingEvidence evidence_of(const SplittingMethod& method) {
  const ExactSplitting& exact = exact_of(method);
  SplittingWeights unrounded = exact.weights;
  for (Datum& weight : unrounded.a) weight.rounding = 0;
  for (Datum& weight : unrounded.b) weight.rounding = 0;
  return {
      .witness = backward_substep(method),
      .symmetric = exact.weights.symmetric(),
      .exact_order = general_order(unrounded),
      .given_stages = exact.given_stages,
      .rounding = std::max(largest_rounding(exact.weights.a), largest_rounding(exact.weights.b)),
      .sum_defect = exact.sum_defect};
}

}  // namespace ahat::detail
