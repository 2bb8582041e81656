#include <array>
#include <memory>

#include <fmt/format.h>

#include "ahat/detail/simd.hpp"
#include "ahat/detail/splitting_choice.hpp"
#include "ahat/error.hpp"

#include "splitting/constants.hpp"

namespace ahat::detail {
namespace {

/// The model as splitting steps it. It must not outlive the given one.
std::shared_ptr<const Model> split_form(const Model& model) {
  return for_splitting(std::shared_ptr<const Model>(std::shared_ptr<void>(), &model));
}

/// If L is of second order and only turns phases, its flow is quadratic in the gradients of the
/// fields' phases. A term that moves the phases by any function of the densities then commutes with
/// its second commutator with L. Difference schemes have this only as their spacing goes to 0.
bool suits_nystrom(const Model& model) {
  const std::shared_ptr<const Model> split = split_form(model);
  const Model::Traits traits = split->traits();
  return split->space().is_spectral() && split->linear().is_of_second_order() &&
         traits.has_exact_flow && traits.keeps_mass;
}

/// Null if splitting refuses the model.
std::shared_ptr<const Model> split_form_if_any(const Model& model) {
  try {
    std::shared_ptr<const Model> split = split_form(model);
    require_splittable(*split);
    return split;
  } catch (const InputError&) {
    return nullptr;
  }
}

/// The largest |N(0, 0)|, roughly.
double highest_potential(const Model& model) {
  const std::unique_ptr<TermEvaluator> term = model.term().evaluator(1);
  term->set_times(std::array{0.0});
  if (!model.traits().is_pointwise) term->prepare_rate(model.fields(1), nullptr);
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
  const std::shared_ptr<const Model> split = split_form(model);
  split->term().require_flow();
  if (split->linear().has_exponential()) return;
  throw InputError(
      "integrator",
      "splitting needs the exact flow of the linear part, which only a grid has, and only if it is "
      "Cartesian, with constant coefficients and no value or transfer on a wall: use collocation");
}

/// Rotation is skew-adjoint, so the class is the same whether it counts as part of L or not.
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
/// transforms, at a hard wall, which it need not resolve in time, and for terms whose flow must be
/// computed in many small pieces.
bool splitting_is_faster(const Model& model, double tolerance) {
  if (!model.traits().oscillates || tolerance < SplittingConstants::tightest_tolerance)
    return false;
  const std::shared_ptr<const Model> split = split_form_if_any(model);
  if (!split || !split->traits().has_exact_flow ||
      split->linear().direct_cost() == DirectCost::low) {
    return false;
  }
  return highest_potential(*split) <=
         SplittingConstants::highest_wall * split->linear().exponential()->spectral_radius();
}

}  // namespace ahat::detail
