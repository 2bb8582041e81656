#include "implicit/coupled_growth.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "implicit/constants.hpp"
#include "implicit/rounding_noise.hpp"

namespace ahat::detail {

CoupledGrowth::CoupledGrowth(const Model& model, StageEquations& equations, NewtonSystem& system,
                             int stages)
    : layout_(model.layout()),
      equations_(equations),
      system_(system),
      mode_(model.fields(1, Use::on_demand)),
      slope_(model.fields(1, Use::on_demand)),
      right_(model.fields(stages, Use::on_demand)),
      stages_(model.fields(stages, Use::on_demand)),
      local_(layout_.tiles()) {}

/// Once something grows it is followed further below the limit, or the steps would keep passing it.
double CoupledGrowth::of(const Fields& z, double limit, bool is_linearised) {
  NewtonNorm& norm = system_.norm();
  if (!is_linearised) system_.set_fraction(1);
  const double fraction = system_.fraction();
  const int sizes = step_sizes(is_linearised ? norm.largest_growth() : local_growth_at_start(),
                               was_growing_ ? limit / SolveConstants::step_size_ratio : limit);
  if (sizes > 0 && !is_linearised) {
    norm.set_floors({});
    norm.resize(z);
  }
  double rate = 0;
  for (int k = sizes; k-- > 0;) {
    system_.set_fraction(fraction * std::pow(SolveConstants::step_size_ratio, -k));
    if (sizes > 1 || !is_linearised) system_.linearise(z);
    rate = std::max(rate, follow_noise());
  }
  was_growing_ = rate > 0;
  if (rate <= limit) cleared_step_ = fraction * equations_.start().h;
  return rate;
}

double CoupledGrowth::local_growth_at_start() {
  const double rate = 1 / equations_.effective_step();
  visit_jacobian(
      layout_, equations_, *equations_.terms().start, [&](std::size_t tile, ConstTile J) {
        Scratch scratch;
        const Tile damping = scratch.tile(J.shape(), 1);
        clear(damping);
        if (couples_strongly(J, rate)) {
          invert_without_growth(J, layout_.points_in(tile), rate, scratch.like(J), damping);
        }
        local_[tile] = local_growth(J, damping, rate);
      });
  return layout_.largest([&](std::size_t tile) { return local_[tile]; });
}

/// The number of step sizes at which something could grow faster than `least`. A size is needed if
/// the next longer one may have passed its pole. What is not pointwise gives no sign of growth, so
/// the sizes that earlier steps have had are passed over.
int CoupledGrowth::step_sizes(double local, double least) const {
  using Constants = SolveConstants;
  const double h = system_.fraction() * equations_.start().h;
  const NonlocalPart::Strength nonlocal = system_.nonlocal_strength();
  const auto may_grow = [&](double part) {
    const auto is_strong = [&](double rate) {
      return part * system_.fraction() * rate > Constants::return_contraction;
    };
    if (part == 1) return local > least || is_strong(nonlocal.contraction_rate);
    return Constants::step_size_ratio * part * local * system_.effective_step() > 1 ||
           (is_strong(nonlocal.bound) && part * h > 2 * cleared_step_);
  };
  int count = 0;
  while (count < Constants::step_size_cap && may_grow(std::pow(Constants::step_size_ratio, -count)))
    ++count;
  return count;
}

/// The stages of w' = Λw solve (B − Λ) Y = B𝟙w. The last of them becomes the next w, since it damps
/// stiff modes with every method, and ΛY = B (Y − 𝟙w).
double CoupledGrowth::follow_noise() {
  using Constants = SolveConstants;
  NewtonNorm& norm = system_.norm();
  const SmallMatrix& B = equations_.coupling();
  const int last = stages_.count() - 1;
  const PerField units = reciprocals(norm.weights());
  layout_.for_each_tile([&](std::size_t tile) {
    set_noise(layout_, tile, 0, mode_[tile]);
    scale_fields(units, mode_[tile]);
  });
  double square = weighted_dot(mode_, mode_);
  double last_factor = 0;
  for (int k = 1; k <= Constants::most_growth_steps; ++k) {
    layout_.for_each_tile([&](std::size_t tile) {
      for (int i = 0; i <= last; ++i) copy(mode_[tile], stages_[tile].field(i));
      B.apply(stages_[tile], right_[tile]);
      clear(slope_[tile]);
      add(-1, right_[tile].field(last), slope_[tile]);
    });
    const double goal = Constants::growth_forcing * norm.of_residual(right_);
    if (system_.solve(right_, stages_, goal, 1) != Status::ok) return 0;
    layout_.for_each_tile([&](std::size_t tile) {
      copy(stages_[tile].field(last), mode_[tile]);
      for (int i = 0; i <= last; ++i) add(B(last, i), stages_[tile].field(i), slope_[tile]);
    });
    const double before = std::exchange(square, weighted_dot(mode_, mode_));
    const double factor = std::sqrt(square / before);
    const bool grows = std::min(factor, last_factor) > Constants::clear_growth;
    const bool has_settled = std::abs(factor - last_factor) < Constants::settled_growth * factor;
    if (grows && (has_settled || k == Constants::most_growth_steps)) {
      return std::max(weighted_dot(mode_, slope_) / square, 0.0);
    }
    const bool is_quiet = k >= Constants::least_growth_steps && factor < Constants::slight_growth;
    if (is_quiet || !std::isnormal(square)) break;
    if (k > 1) last_factor = factor;  // the first step also shows what one field drives in another
  }
  return 0;
}

double CoupledGrowth::weighted_dot(const Fields& x, const Fields& y) const {
  return layout_.sum([&](std::size_t tile) {
    Scratch scratch;
    const Tile both = scratch.tile(x.shape(), 2);
    copy(x[tile], both.field(0));
    copy(y[tile], both.field(1));
    scale_fields(system_.norm().weights(), both);
    return dot(both.field(0), both.field(1));
  });
}

void CoupledGrowth::serialize(Archive& archive, const std::string& prefix) {
  archive.number(prefix + "growth_cleared_step", cleared_step_);
  archive.integer(prefix + "growth_found", was_growing_);
}

}  // namespace ahat::detail
