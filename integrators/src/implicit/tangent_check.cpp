#include "implicit/tangent_check.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {
namespace {

/// The tangent is trusted while the term's response is within this factor of it, so that
/// a correction overshoots by half at most. At 2, Newton's method could go round in a cycle.
constexpr double trusted_factor = 1.5;

}  // namespace

TangentCheck::TangentCheck(const Layout& layout, const StageEquations& equations,
                           const NewtonSystem& system, const Fields& z, std::size_t tile, int field)
    : layout_(layout),
      term_(*equations.terms().stages),
      system_(system),
      may_have_poles_(equations.traits().may_have_poles),
      tile_(tile),
      u_(equations.state()[tile]),
      z_(z[tile]),
      field_(field),
      own_z_(planes_of(field, z_, scratch_)),
      own_g_(planes_of(field, system.term_values()[tile], scratch_)),
      scales_(planes_of(field, system.norm().scales()[tile], scratch_).re) {}

void TangentCheck::respond(ConstTile x, Tile response) const {
  Scratch scratch;
  const Tile moved = scratch.like(z_);
  const Tile terms = scratch.like(z_);
  copy(z_, moved);
  for (int i = 0; i < x.count; ++i) add(1, x.field(i), moved.component(i, field_));
  term_.evaluate(tile_, u_, moved, terms);
  for_packs(x.size(), [=, rate = 1 / system_.effective_step(), g = own_g_.re,
                       moved_g = planes_of(field_, terms, scratch).re](auto at) {
    at(response.re) = rate * at(x.re) - (at(moved_g) - at(g));
  });
  const Tile poles = scratch.like(x);
  clear(poles);
  if (may_have_poles_ && term_.find_poles(tile_, u_, moved, poles)) {
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (poles.re[j] != 0) response.re[j] = std::copysign(HUGE_VAL, x.re[j]);
    }
  }
  layout_.clear_padding(tile_, response);
}

bool TangentCheck::limit(Tile correction) const {
  const std::size_t size = correction.size();
  Scratch scratch;
  const Tile response = scratch.like(correction);
  const Tile beyond =
      scratch.like(correction);  // a length that is too long, or 0 for an entry that stays
  const Tile expected = scratch.like(correction);
  respond(correction, response);
  bool any = false;
  for (std::size_t j = 0; j < size; ++j) {
    const double x = correction.re[j];
    const double noise =
        8 * epsilon *
            (std::abs(u_.component(0, field_).re[j % tile_points]) + std::abs(own_z_.re[j])) +
        8 * epsilon * scales_[j] * std::abs(own_g_.re[j]);
    const double moved = std::copysign(scales_[j], x) * response.re[j];
    beyond.re[j] = moved <= trusted_factor * std::abs(x) + noise ? 0 : x;
    expected.re[j] = x / scales_[j];
    any = any || beyond.re[j] != 0;
  }
  if (!any) return false;

  // Bisection, to the last bit.
  const Tile trial = scratch.like(correction);
  for (std::size_t j = 0; j < size; ++j)
    correction.re[j] = beyond.re[j] != 0 ? 0 : correction.re[j];
  for (int bit = 0; bit < std::numeric_limits<double>::digits; ++bit) {
    for (std::size_t j = 0; j < size; ++j) {
      trial.re[j] = beyond.re[j] != 0 ? (correction.re[j] + beyond.re[j]) / 2 : 0;
    }
    respond(trial, response);
    for (std::size_t j = 0; j < size; ++j) {
      if (beyond.re[j] == 0) continue;
      (response.re[j] / expected.re[j] <= 1 ? correction.re[j] : beyond.re[j]) = trial.re[j];
    }
  }
  return true;
}

/// If the response over some distance covers the residual, the root lies within that distance. What
/// it does not cover may meet no resistance but that of the step itself.
void TangentCheck::bound_errors(ConstTile residual, Tile errors) const {
  Scratch scratch;
  const Tile distance = scratch.like(residual);
  const Tile response = scratch.like(residual);
  const Tile lengths = scratch.like(z_);
  system_.difference_scale().lengths(u_, z_, system_.term_values()[tile_], lengths);
  copy(planes_of(field_, lengths, scratch), distance);
  for (std::size_t j = 0; j < residual.size(); ++j) {
    const double r = residual.re[j];
    distance.re[j] =
        std::copysign(std::max(distance.re[j], trusted_factor * scales_[j] * std::abs(r)), r);
  }
  respond(distance, response);
  for (std::size_t j = 0; j < residual.size(); ++j) {
    const double needed = std::abs(residual.re[j]);
    const double length = std::abs(distance.re[j]);
    const double covered = std::copysign(1.0, distance.re[j]) * response.re[j];
    const double unresisted = system_.effective_step() * needed;
    const double error = std::isinf(covered) ? scales_[j] * needed
                         : covered > needed
                             ? length * needed / covered
                             : length + system_.effective_step() * (needed - covered);
    errors.re[j] = error < unresisted ? error : unresisted;  // also outside the term's domain
  }
}

}  // namespace ahat::detail
