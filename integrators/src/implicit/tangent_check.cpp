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

/// Room for one real value for each point and stage.
struct Values {
  alignas(64) double at[max_stages * tile_points];

  Tile tile(int stages) { return {at, nullptr, stages}; }
};

}  // namespace

TangentCheck::TangentCheck(const Layout& layout, const StageEquations& equations,
                           const NewtonSystem& system, const Fields& z, std::size_t tile)
    : layout_(layout),
      term_(*equations.terms().stages),
      system_(system),
      may_have_poles_(equations.traits().may_have_poles),
      tile_(tile),
      u_(equations.state()[tile]),
      z_(z[tile]) {}

void TangentCheck::respond(ConstTile x, Tile response) const {
  Values values[2];
  const Tile moved = values[0].tile(x.count);
  copy(z_, moved);
  add(1, x, moved);
  term_.slope(tile_, u_, moved, response);
  for_packs(x.size(), [=, rate = 1 / system_.reach(), g = system_.slopes()[tile_].re](auto at) {
    at(response.re) = rate * at(x.re) - (at(response.re) - at(g));
  });
  if (may_have_poles_ && term_.find_poles(tile_, u_, moved, values[1].tile(x.count))) {
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (values[1].at[j] != 0) response.re[j] = std::copysign(HUGE_VAL, x.re[j]);
    }
  }
  layout_.clear_padding(tile_, response);
}

bool TangentCheck::limit(Tile correction) const {
  const int m = correction.count;
  const std::size_t size = correction.size();
  const double* const scales = system_.scales()[tile_].re;
  Values response;
  Values beyond;  // a length that is too long, or 0 for an entry that stays
  Values expected;
  respond(correction, response.tile(m));
  bool any = false;
  for (std::size_t j = 0; j < size; ++j) {
    const double x = correction.re[j];
    const double noise = 8 * epsilon * (std::abs(u_.re[j % tile_points]) + std::abs(z_.re[j])) +
                         8 * epsilon * scales[j] * std::abs(system_.slopes()[tile_].re[j]);
    const double moved = std::copysign(scales[j], x) * response.at[j];
    beyond.at[j] = moved <= trusted_factor * std::abs(x) + noise ? 0 : x;
    expected.at[j] = x / scales[j];
    any = any || beyond.at[j] != 0;
  }
  if (!any) return false;

  // Bisection, to the last bit.
  Values trial;
  for (std::size_t j = 0; j < size; ++j)
    correction.re[j] = beyond.at[j] != 0 ? 0 : correction.re[j];
  for (int bit = 0; bit < std::numeric_limits<double>::digits; ++bit) {
    for (std::size_t j = 0; j < size; ++j) {
      trial.at[j] = beyond.at[j] != 0 ? (correction.re[j] + beyond.at[j]) / 2 : 0;
    }
    respond(trial.tile(m), response.tile(m));
    for (std::size_t j = 0; j < size; ++j) {
      if (beyond.at[j] == 0) continue;
      (response.at[j] / expected.at[j] <= 1 ? correction.re[j] : beyond.at[j]) = trial.at[j];
    }
  }
  return true;
}

/// If the response over some distance covers the residual, the root lies within that distance. What
/// it does not cover may meet no resistance but that of the step itself.
void TangentCheck::bound_errors(ConstTile residual, Tile errors) const {
  const int m = residual.count;
  const double* const scales = system_.scales()[tile_].re;
  Values distance;
  Values response;
  system_.difference_scale().lengths(u_, z_, system_.slopes()[tile_], distance.tile(m));
  for (std::size_t j = 0; j < residual.size(); ++j) {
    const double r = residual.re[j];
    distance.at[j] =
        std::copysign(std::max(distance.at[j], trusted_factor * scales[j] * std::abs(r)), r);
  }
  respond(distance.tile(m), response.tile(m));
  for (std::size_t j = 0; j < residual.size(); ++j) {
    const double needed = std::abs(residual.re[j]);
    const double length = std::abs(distance.at[j]);
    const double covered = std::copysign(1.0, distance.at[j]) * response.at[j];
    const double unresisted = system_.reach() * needed;
    const double error = std::isinf(covered) ? scales[j] * needed
                         : covered > needed  ? length * needed / covered
                                             : length + system_.reach() * (needed - covered);
    errors.re[j] = error < unresisted ? error : unresisted;  // also outside the term's domain
  }
}

}  // namespace ahat::detail
