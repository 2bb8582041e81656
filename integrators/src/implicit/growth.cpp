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
      start_rates_(layout_.tiles(), model.shape().as_real(), 1, Use::on_demand),
      mode_(layout_.tiles(), model.shape().as_real(), 1, Use::on_demand),
      image_(layout_.tiles(), model.shape().as_real(), 1, Use::on_demand) {}

bool GrowthRate::may_exceed(const Fields& rates, double limit) const {
  return rates.parts() == 1 && rates.count() > 0 && limit < layout_.largest([&](std::size_t tile) {
    return largest_pack(rates[tile].width(),
                        [J = last_field(rates[tile])](auto at) { return at(J); });
  });
}

/// The Rayleigh quotient of any field is a lower bound. This one comes from power iteration on the
/// Birman–Schwinger operator: multiply by the growing part of J, and smooth by the step's solver.
double GrowthRate::of(const Fields& rates) {
  DecoupledSolver& solver = equations_.solver();
  const double h = equations_.start().h;
  if (equations_.terms().direct != nullptr || !solver.is_factored(h)) solver.factor(h, 0);
  layout_.for_each_tile(
      [&](std::size_t tile) { std::fill_n(mode_[tile].re, mode_[tile].size(), 1.0); });
  for (int k = 0; k < power_iterations; ++k) {
    solver.solve(
        0,
        [&](std::size_t tile, Tile rhs) {
          for (int i = 0; i < rhs.count; ++i) {
            for_packs(rhs.width(),
                      [J = last_field(rates[tile]), w = mode_[tile].re,
                       g = rhs.field(i).re](auto at) { at(g) = positive_part(at(J)) * at(w); });
          }
        },
        [&](std::size_t tile, Tile x) { copy(x.field(x.count - 1), mode_[tile]); });
    layout_.scale(1 / layout_.norm2(mode_), mode_);
  }
  solver.apply_linear(mode_, image_);
  layout_.for_each_tile([&](std::size_t tile) {
    for_packs(mode_[tile].size(),
              [J = last_field(rates[tile]), w = mode_[tile].re, image = image_[tile].re](auto at) {
                at(image) += at(J) * at(w);
              });
    layout_.clear_padding(tile, image_[tile]);
  });
  const double rate = model_.space().inner(mode_, image_) / model_.space().inner(mode_, mode_);
  return rate > 0 ? rate : 0;
}

double GrowthRate::at_start(double limit, const PerField* largest_states) {
  if (model_.shape().parts == 2 || !equations_.traits().depends_on_state) return 0;
  visit_jacobian(
      layout_, equations_, *equations_.terms().start, [&](std::size_t tile, ConstTile J) {
        for (int c = 0; c < J.components; ++c) {
          for_packs(tile_points,
                    [most = largest_states != nullptr ? (*largest_states)[c] : HUGE_VAL,
                     u = equations_.state()[tile].component(0, c).re, own = J.component(c, c).re,
                     rates = start_rates_[tile].component(0, c).re](auto at) {
                      at(rates) = magnitude(at(u)) > most ? -positive_part(-at(own)) : at(own);
                    });
        }
      });
  return may_exceed(start_rates_, limit) ? of(start_rates_) : 0;
}

}  // namespace ahat::detail
