#include "implicit/fixed_point.hpp"

#include <array>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"

namespace ahat::detail {
namespace {

/// (held, next) ← (next, next − held), for packed tiles.
void exchange_for_difference(Tile held, Tile next) {
  for_packs(held.parts() * held.size(), [=](auto at) {
    const auto value = at(next.re);
    at(next.re) = value - at(held.re);
    at(held.re) = value;
  });
}

}  // namespace

FixedPoint::FixedPoint(const Model& model, StageEquations& equations, int stages, Work& work)
    : layout_(model.layout()),
      equations_(equations),
      work_(work),
      held_(model.fields(model.traits().has_slope ? stages : 0, Use::on_demand)),
      residual_(layout_),
      increments_(layout_),
      correction_(layout_) {}

/// A solve is off by a part `inexact` of what it solves for. So where the tolerance is below that,
/// the last iterations solve for corrections to Z, from its residual with L applied.
Status FixedPoint::solve(Fields& z, std::complex<double> kappa, SolveGoal goal) {
  using Constants = SolveConstants;
  kappa_ = kappa;
  equations_.solver().factor(equations_.start().h, kappa);
  const double inexact = equations_.solver().error();
  std::array<double, Constants::fixed_point_cap> errors;
  bool refining = false;
  for (int k = 0; k < Constants::fixed_point_cap; ++k) {
    refining ? refine(z) : substitute(z, k == 0);
    const double increments = increments_.total();
    const double size = equations_.size(increments);
    const double error = errors[k] = equations_.reach() * residual_.total();
    const double solve_error =
        inexact * (refining ? correction_.total() : increments + equations_.linear_size());
    if (!std::isfinite(error + size)) return Status::not_finite;
    error_ = size > 0 ? (error + solve_error) / size : 0;

    const bool at_rounding =
        k > 0 && error > Constants::slowest_rate * errors[k - 1] &&
        error <= Constants::rounding_units * (equations_.rounding() * size + solve_error);
    const bool converged = error <= goal.tolerance * size || at_rounding;
    if (converged && solve_error <= goal.tolerance * size) {
      if (k + 1 >= goal.least_iterations || error == 0) return Status::ok;
    } else if (converged || error <= solve_error) {
      refining = true;
    } else if (k >= Constants::rate_window &&
               error > std::pow(Constants::slowest_rate, Constants::rate_window) *
                           errors[k - Constants::rate_window]) {
      break;
    }
  }
  return Status::not_converged;
}

void FixedPoint::substitute(Fields& z, bool first) {
  const int m = z.count();
  const bool has_slope = equations_.traits().has_slope;
  const bool explicit_stage = equations_.has_explicit_stage();
  Term& term = *equations_.terms().stages;
  if (first) term.prepare_slope(equations_.state(), &z);
  equations_.solver().solve(
      explicit_stage ? 2 : 1,
      [&](std::size_t tile, Tile slopes) {
        if (first && has_slope) evaluate(tile, z[tile], held_[tile]);
        has_slope ? copy(held_[tile], slopes.fields(0, m)) : clear(slopes.fields(0, m));
        term.add_source(tile, slopes.fields(0, m));
        copy((*equations_.start().linear)[tile], slopes.field(m));
        if (explicit_stage) copy(equations_.start_slope()[tile], slopes.field(m + 1));
      },
      [&](std::size_t tile, Tile next) {
        copy(next, z[tile]);
        measure(tile, next);
      });
  measure_whole_fields(z);
  work_.evaluations += first ? 2 * m : m;
}

void FixedPoint::refine(Fields& z) {
  const Fields& residual = equations_.residual(z);
  equations_.solver().solve(
      0, [&](std::size_t tile, Tile slopes) { copy(residual[tile], slopes); },
      [&](std::size_t tile, Tile correction) {
        correction_.set(tile, correction);
        add(1, correction, z[tile]);
        measure(tile, z[tile]);
      });
  measure_whole_fields(z);
  work_.evaluations += z.count();
}

/// w = W(z).
void FixedPoint::evaluate(std::size_t tile, ConstTile z, Tile w) const {
  equations_.terms().stages->slope(tile, equations_.state()[tile], z, w);
  if (kappa_ != 0.0) add_multiple(-kappa_, z, w);
  layout_.clear_padding(tile, w);
}

/// A pointwise term is evaluated while the new tile is still in cache.
void FixedPoint::measure(std::size_t tile, ConstTile z) {
  increments_.set(tile, z);
  if (equations_.traits().has_slope && equations_.terms().stages->is_pointwise()) {
    update_residual(tile, z);
  }
}

void FixedPoint::measure_whole_fields(const Fields& z) {
  Term& term = *equations_.terms().stages;
  if (term.is_pointwise()) return;
  term.prepare_slope(equations_.state(), &z);
  layout_.for_each_tile([&](std::size_t tile) { update_residual(tile, z[tile]); });
}

void FixedPoint::update_residual(std::size_t tile, ConstTile z) {
  Scratch scratch;
  const Tile w = scratch.tile(z.parts(), z.count);
  evaluate(tile, z, w);
  exchange_for_difference(held_[tile], w);
  residual_.set(tile, w);
}

}  // namespace ahat::detail
