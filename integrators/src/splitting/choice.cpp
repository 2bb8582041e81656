#include <array>
#include <memory>

#include <fmt/format.h>

#include "ahat/detail/simd.hpp"
#include "ahat/detail/splitting_choice.hpp"
#include "ahat/error.hpp"

#include "splitting/constants.hpp"

namespace ahat::detail {
namespace {

/// A multiplication commutes with its second commutator with the Laplacian. So does a nonlinear
/// term that only turns the phase. Difference schemes have this only as their spacing goes to 0.
bool suits_nystrom(const Model& model) {
  const Model::Traits traits = model.traits();
  return model.space().is_spectral() && traits.has_exact_flow && traits.keeps_mass;
}

/// The largest |N(0, 0)|, roughly.
double highest_potential(const Model& model) {
  const std::unique_ptr<TermEvaluator> term = model.term().evaluator(1);
  term->set_times(std::array{0.0});
  return model.layout().largest([&](std::size_t tile) {
    Scratch scratch;
    const Tile rate = scratch.tile(model.shape(), 1);
    const ConstTile zero = zero_tile(model.shape(), 1);
    term->rate(tile, zero, zero, rate);
    model.layout().clear_padding(tile, rate);
    return largest_pack(rate.parts() * rate.size(),
                        [=](auto at) { return magnitude(at(rate.re)); });
  });
}

}  // namespace

void require_splittable(const Model& model) {
  model.term().require_flow();
  if (model.linear().has_exponential()) return;
  throw InputError(
      "integrator",
      "splitting needs the exact flow of the linear part, which only a grid has: use collocation");
}

ProblemClass linear_class(const Model& model) {
  return model.traits().oscillates ? ProblemClass::dispersive : ProblemClass::dissipative;
}

int order_on(const Model& model, const SplittingMethod& method) {
  return suits_nystrom(model) ? method.nystrom_order() : method.order();
}

SplittingMethod splitting_of_order(const Model& model, int order) {
  const bool nystrom = suits_nystrom(model);
  if (order == 2) return splitting_method("strang");
  if (order == 4) return splitting_method("blanes-moan:4");
  if (order == 6) return splitting_method(nystrom ? "nystrom:6" : "blanes-moan:6");
  if (order == 8) return splitting_method(nystrom ? "nystrom:8" : "kahan-li:8");
  throw InputError("order", fmt::format("order = {}: must be 2, 4, 6 or 8", order));
}

int best_splitting_order(const Model& model, std::optional<double> tolerance) {
  if (linear_class(model) == ProblemClass::dissipative) return 2;
  if (tolerance && suits_nystrom(model)) return 6;
  return tolerance.value_or(1) > SplittingConstants::sixth_order_tolerance ? 4 : 6;
}

/// Collocation is faster on a line of differences, where a solve costs far less than two
/// transforms, and at a hard wall, which it need not resolve in time.
bool splitting_is_faster(const Model& model, double tolerance) {
  const Model::Traits traits = model.traits();
  const LinearOperator& linear = model.linear();
  if (!traits.oscillates || !traits.has_exact_flow || !linear.has_exponential() ||
      linear.direct_cost() == DirectCost::low ||
      tolerance < SplittingConstants::tightest_tolerance) {
    return false;
  }
  return highest_potential(model) <=
         SplittingConstants::highest_wall * linear.exponential()->spectral_radius();
}

}  // namespace ahat::detail
