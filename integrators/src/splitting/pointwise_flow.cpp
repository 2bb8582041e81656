#include "splitting/pointwise_flow.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "control/constants.hpp"
#include "norms.hpp"
#include "splitting/constants.hpp"

namespace ahat::detail {

PointwiseFlow::PointwiseFlow(const Model& model)
    : model_(model), term_(model.term().evaluator(1)), rates_(model.layout().tiles()) {}

void PointwiseFlow::begin(const Fields& u) {
  if (model_.traits().has_exact_flow) return;
  for (int c = 0; c < u.shape().components; ++c) peaks_[c] = field_peak(model_.layout(), c, u);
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
                                     const PerField& negligible) const {
  if (!model_.traits().may_be_sharp) return h;
  return h / model_.layout().largest([&](std::size_t tile) {
    Scratch scratch;
    const Tile ends = scratch.tile(model_.shape(), 2);
    copy(from[tile], ends.field(0));
    copy(to[tile], ends.field(1));
    return h / term_->resolving_step(tile, {t, h, ends, negligible});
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
    if (done == 0) rates_[tile] = std::max(rates_[tile], rate_along(tile, u, g, change));
    add(1, change, u);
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
    if (!std::isfinite(norm1(change))) return false;
    if (k > 0 && is_converged(change, correction, {})) return true;
  }
  return u.components > 1 && is_converged(change, correction, noise_over(tile, tau, u, g));
}

/// Each field is held to its own size.
bool PointwiseFlow::is_converged(ConstTile change, ConstTile correction,
                                 const PerField& noise) const {
  for (int c = 0; c < change.components; ++c) {
    const double size = peaks_[c] + norm1(change.component(0, c));
    const double limit = SplittingConstants::flow_tolerance * size + noise[c];
    if (!(norm1(correction.component(0, c)) <= limit)) return false;
  }
  return true;
}

/// What the tolerated errors of all fields do to each in the time τ. A field that is fed by a
/// difference of larger ones cannot be more accurate. At a jump of G, the largest field bounds it.
PerField PointwiseFlow::noise_over(std::size_t tile, double tau, ConstTile u, ConstTile g) const {
  constexpr double tolerance = SplittingConstants::flow_tolerance;
  Scratch scratch;
  const Tile error = scratch.tile({u.parts()}, 1);
  const Tile difference = scratch.like(u);
  PerField noise{};
  for (int moved = 0; moved < u.components; ++moved) {
    clear(error);
    add(tolerance, u.component(0, moved), error);
    respond(tile, u, g, moved, error, difference);
    for (int c = 0; c < u.components; ++c) {
      noise[c] +=
          ControlConstants::probe_margin * std::abs(tau) * norm1(difference.component(0, c));
    }
  }
  const double most = tolerance * std::ranges::max(peaks_);
  for (double& of_field : noise) of_field = std::min(most, of_field);
  return noise;
}

/// difference = G(u, with `change` added to one field) − g.
void PointwiseFlow::respond(std::size_t tile, ConstTile u, ConstTile g, int field, ConstTile change,
                            Tile difference) const {
  Scratch scratch;
  const Tile point = scratch.like(u);
  copy(u, point);
  add(1, change, point.component(0, field));
  evaluate(tile, point, difference);
  add(-1, g, difference);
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

/// |⟨ΔG, Δu⟩| / ⟨Δu, Δu⟩, for a piece from u, where the right-hand side is g. Each field changes
/// alone, so that the rate does not depend on the units of the others, and the fastest counts.
double PointwiseFlow::rate_along(std::size_t tile, ConstTile u, ConstTile g,
                                 ConstTile change) const {
  Scratch scratch;
  const Tile difference = scratch.like(u);
  double fastest = 0;
  for (int c = 0; c < u.components; ++c) {
    const ConstTile own = change.component(0, c);
    const double length = norm2(own);
    if (!(length > SplittingConstants::measurable_change * peaks_[c])) continue;
    respond(tile, u, g, c, own, difference);
    scale(1 / length, difference);
    fastest = std::max(fastest, std::abs(dot(difference.component(0, c), own)) / length);
  }
  return fastest;
}

}  // namespace ahat::detail
