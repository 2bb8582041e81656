#include "implicit/growth.hpp"

#include <algorithm>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "implicit/jacobian.hpp"

namespace ahat::detail {
namespace {

/// Each favours an unstable region over a balanced one by about J over what diffusion takes there.
constexpr int power_iterations = 3;

const double* last_field(ConstTile rates) { return rates.field(rates.count - 1).re; }

}  // namespace

GrowthRate::GrowthRate(const Model& model, StageEquations& equations)
    : model_(model),
      layout_(model.layout()),
      equations_(equations),
      start_rates_(layout_.tiles(), real_scalar, 1, Use::on_demand),
      mode_(layout_.tiles(), real_scalar, 1, Use::on_demand),
      image_(layout_.tiles(), real_scalar, 1, Use::on_demand) {}

bool GrowthRate::may_exceed(const Fields& rates, double limit) const {
  return rates.shape() == real_scalar && rates.count() > 0 &&
         limit < layout_.largest([&](std::size_t tile) {
           return largest_pack(tile_points,
                               [J = last_field(rates[tile])](auto at) { return at(J); });
         });
}

/// The Rayleigh quotient of any field is a lower bound. This one comes from power iteration on the
/// Birman–Schwinger operator: multiply by the growing part of J, and smooth by the step's solver.
double GrowthRate::of(const Fields& rates) {
  DecoupledSolver& solver = equations_.solver();
  const double h = equations_.start().h;
  if (equations_.terms().direct != nullptr || !solver.is_factored(h)) solver.factor(h, 0);
  layout_.for_each_tile([&](std::size_t tile) { std::fill_n(mode_[tile].re, tile_points, 1.0); });
  for (int k = 0; k < power_iterations; ++k) {
    solver.solve(
        0,
        [&](std::size_t tile, Tile rhs) {
          for (int i = 0; i < rhs.count; ++i) {
            for_packs(tile_points,
                      [J = last_field(rates[tile]), w = mode_[tile].re,
                       g = rhs.field(i).re](auto at) { at(g) = positive_part(at(J)) * at(w); });
          }
        },
        [&](std::size_t tile, Tile x) { copy(x.field(x.count - 1), mode_[tile]); });
    layout_.scale(1 / layout_.norm2(mode_), mode_);
  }
  solver.apply_linear(mode_, image_);
  layout_.for_each_tile([&](std::size_t tile) {
    add_product(1, {last_field(rates[tile]), nullptr, 1}, mode_[tile], image_[tile]);
    layout_.clear_padding(tile, image_[tile]);
  });
  const double rate = model_.space().inner(mode_, image_) / model_.space().inner(mode_, mode_);
  return rate > 0 ? rate : 0;
}

double GrowthRate::at_start(double limit, double largest_state) {
  if (model_.shape() != real_scalar || !equations_.traits().depends_on_state) return 0;
  visit_jacobian(
      layout_, equations_, *equations_.terms().start, [&](std::size_t tile, ConstTile J) {
        for_packs(tile_points, [=, u = equations_.state()[tile].re,
                                rates = start_rates_[tile].re](auto at) {
          at(rates) = magnitude(at(u)) > largest_state ? -positive_part(-at(J.re)) : at(J.re);
        });
      });
  return may_exceed(start_rates_, limit) ? of(start_rates_) : 0;
}

}  // namespace ahat::detail
