#include "splitting/pointwise_flow.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "norms.hpp"
#include "splitting/constants.hpp"

namespace ahat::detail {

PointwiseFlow::PointwiseFlow(const Model& model)
    : model_(model), term_(model.term().evaluator(1)), rates_(model.layout().tiles()) {}

void PointwiseFlow::begin(const Fields& u) {
  if (model_.traits().has_exact_flow) return;
  peak_ = max_norm(model_.layout(), u);
  std::ranges::fill(rates_, 0);
}

void PointwiseFlow::set_time(double t) { term_->set_times(std::array{t}); }

void PointwiseFlow::follow(std::size_t tile, double tau, Tile u) {
  if (tau == 0) return;
  model_.traits().has_exact_flow ? term_->follow(tile, tau, u) : follow_numerically(tile, tau, u);
}

double PointwiseFlow::stiffness() const {
  if (model_.traits().has_exact_flow) return 0;
  return model_.layout().largest([&](std::size_t tile) { return rates_[tile]; });
}

double PointwiseFlow::resolving_step(const Fields& from, const Fields& to, double t, double h,
                                     double negligible) const {
  if (!model_.traits().may_be_sharp) return h;
  std::array<double, max_components> of_each{};
  of_each.fill(negligible);
  return h / model_.layout().largest([&](std::size_t tile) {
    Scratch scratch;
    const Tile ends = scratch.tile(model_.shape(), 2);
    copy(from[tile], ends.field(0));
    copy(to[tile], ends.field(1));
    return h / term_->resolving_step(tile, {t, h, ends, of_each});
  });
}

void PointwiseFlow::evaluate(std::size_t tile, ConstTile u, Tile g) const {
  term_->evaluate(tile, u, zero_tile(u.shape(), 1), g);
  term_->add_source(tile, g);
  model_.layout().clear_padding(tile, g);
}

/// A piece that fails is halved, and the one after a success is twice as long.
void PointwiseFlow::follow_numerically(std::size_t tile, double tau, Tile u) {
  Scratch scratch;
  const Tile g = scratch.like(u);
  const Tile change = scratch.like(u);
  double done = 0;  // as a part of τ, which stays a binary fraction
  double piece = 1;
  for (int tries = 0; tries < SplittingConstants::most_pieces && std::isfinite(rates_[tile]);
       ++tries) {
    evaluate(tile, u, g);
    if (!std::isfinite(norm1(g))) return add(1, g, u);
    if (!extrapolate(tile, piece * tau, u, g, change)) {
      piece /= 2;
      continue;
    }
    add(1, change, u);
    if (done == 0) rates_[tile] = std::max(rates_[tile], rate_along(tile, u, g, change));
    if ((done += piece) == 1) return;
    piece = std::min(2 * piece, 1 - done);
  }
  rates_[tile] = HUGE_VAL;
}

/// Aitken and Neville's scheme in τ², on the midpoint rule with 2, 4, 6, … steps.
bool PointwiseFlow::extrapolate(std::size_t tile, double tau, ConstTile u, ConstTile g,
                                Tile change) const {
  constexpr int levels = SplittingConstants::extrapolation_levels;
  Scratch scratch;
  const Tile row = scratch.tile(u.shape(), levels);
  const Tile correction = scratch.like(u);
  for (int k = 0; k < levels; ++k) {
    midpoint_rule(tile, tau, 2 * (k + 1), u, g, change);
    for (int j = 0; j < k; ++j) {
      const double ratio = static_cast<double>(k + 1) / (k - j);
      copy(change, correction);
      add(-1, row.field(j), correction);
      scale(1 / (ratio * ratio - 1), correction);
      copy(change, row.field(j));
      add(1, correction, change);
    }
    copy(change, row.field(k));
    const double size = peak_ + norm1(change);
    if (!std::isfinite(size)) return false;
    if (k > 0 && norm1(correction) <= SplittingConstants::flow_tolerance * size) return true;
  }
  return false;
}

/// With Gragg's smoothing step, so that the end of the interval is sampled too.
void PointwiseFlow::midpoint_rule(std::size_t tile, double tau, int steps, ConstTile u, ConstTile g,
                                  Tile change) const {
  Scratch scratch;
  const Tile point = scratch.like(u);
  const Tile rhs = scratch.like(u);
  const Tile odd = scratch.like(u);  // the change after an odd number of steps
  const double h = tau / steps;
  clear(change);
  clear(odd);
  add(h, g, odd);
  for (int j = 1; j <= steps; ++j) {
    form_stages(u, j % 2 == 1 ? odd : change, point);
    evaluate(tile, point, rhs);
    add(j < steps ? 2 * h : h, rhs, j % 2 == 1 ? change : odd);
  }
  add(1, odd, change);
  scale(0.5, change);
}

/// |⟨ΔG, Δu⟩| / ⟨Δu, Δu⟩, for a piece that began with the right-hand side g and has reached u.
double PointwiseFlow::rate_along(std::size_t tile, ConstTile u, ConstTile g,
                                 ConstTile change) const {
  const double length = norm2(change);
  if (!(length > SplittingConstants::measurable_change * peak_)) return 0;
  Scratch scratch;
  const Tile difference = scratch.like(u);
  evaluate(tile, u, difference);
  add(-1, g, difference);
  scale(1 / length, difference);
  return std::abs(dot(difference, change)) / length;
}

}  // namespace ahat::detail
