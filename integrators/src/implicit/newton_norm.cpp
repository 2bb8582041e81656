#include "implicit/newton_norm.hpp"

#include <algorithm>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"
#include "implicit/jacobian.hpp"

namespace ahat::detail {

NewtonNorm::NewtonNorm(const Model& model, const StageEquations& equations, const Fields& jacobian,
                       int stages)
    : layout_(model.layout()),
      equations_(equations),
      jacobian_(jacobian),
      several_(model.shape().components > 1),
      scales_(layout_.tiles(), model.shape().as_real(), stages, Use::on_demand),
      inverse_(model.fields(several_ ? jacobian.count() : 0, Use::on_demand)),
      damping_(model.fields(several_ ? stages : 0, Use::on_demand)),
      norms_(layout_, model.shape().components) {}

void NewtonNorm::update(std::size_t tile) {
  const Tile scales = scales_[tile];
  if (several_) {
    invert_without_growth(jacobian_[tile], layout_.points_in(tile), 1 / theta_, inverse_[tile],
                          damping_[tile]);
  }
  own_rates(jacobian_[tile], scales);
  for_packs(scales.size(),
            [=, theta = theta_](auto at) { at(scales.re) = theta / (1 + theta * at(scales.re)); });
}

void NewtonNorm::resize(const Fields& z) {
  sizes_ = equations_.sizes(z);
  const PerField start = several_ ? equations_.sizes() : sizes_;
  for (int c = 0; c < z.shape().components; ++c) {
    const bool is_new = start[c] < SolveConstants::new_field * sizes_[c];
    sizes_[c] = std::max(sizes_[c], floors_[c]);
    established_[c] = is_new ? 0 : sizes_[c];
  }
  update_weights();
}

double NewtonNorm::weigh(const Fields& residual) {
  const PerField errors = errors_of(residual);
  for (int c = 0; several_ && c < max_components; ++c) sizes_[c] = std::max(sizes_[c], errors[c]);
  update_weights();
  return combine(errors);
}

void NewtonNorm::update_weights() {
  if (!several_) return;
  for (PerField* sizes : {&sizes_, &established_}) {
    for (double& size : *sizes) size = size > 0 ? std::max(size, SolveConstants::least_size) : 0;
  }
  weights_ = reciprocals(sizes_);
}

PerField NewtonNorm::errors_of(const Fields& residual) {
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile errors = scratch.like(residual[tile]);
    to_errors(tile, residual[tile], errors);
    norms_.set(tile, errors);
  });
  return norms_.total();
}

NewtonNorm::Length NewtonNorm::of_correction(const Fields& x) {
  if (!several_) {
    const double length = layout_.norm2(x);
    return {length, length};
  }
  const PerField norms = norms_.of(x);
  return {combine(norms), relative_length(norms, established_)};
}

double NewtonNorm::combine(const PerField& errors) const {
  return several_ ? relative_length(errors, sizes_) : errors[0];
}

void NewtonNorm::to_errors(std::size_t tile, ConstTile residual, Tile errors) const {
  if (several_) {
    Scratch scratch;
    const Tile product = scratch.like(errors);
    clear(product);
    add_product(1, inverse_[tile], residual, product);
    return copy(product, errors);
  }
  for (int p = 0; p < errors.parts(); ++p) {
    for_packs(errors.size(), [w = scales_[tile].re, r = residual.part(p),
                              out = errors.part(p)](auto at) { at(out) = at(w) * at(r); });
  }
}

void NewtonNorm::scale_down(std::size_t tile, ConstTile residual, Tile scaled) const {
  to_errors(tile, residual, scaled);
  if (several_) scale_fields(weights_, scaled);
}

void NewtonNorm::scale_up(std::size_t tile, ConstTile scaled, Tile residual) const {
  if (!several_) {
    for (int p = 0; p < residual.parts(); ++p) {
      for_packs(residual.size(), [w = scales_[tile].re, in = scaled.part(p),
                                  r = residual.part(p)](auto at) { at(r) = at(in) / at(w); });
    }
    return;
  }
  Scratch scratch;
  const Tile errors = scratch.like(scaled);
  copy(scaled, errors);
  scale_fields(sizes_, errors);
  for (int p = 0; p < residual.parts(); ++p) {
    for_packs(residual.size(),
              [rate = 1 / theta_, damping = damping_[tile].part(p), x = errors.part(p),
               r = residual.part(p)](auto at) { at(r) = (rate + at(damping)) * at(x); });
  }
  add_product(-1, jacobian_[tile], errors, residual);
}

double NewtonNorm::largest_growth() const {
  return layout_.largest([&](std::size_t tile) {
    return local_growth(jacobian_[tile],
                        several_ ? damping_[tile] : zero_tile(real_scalar, scales_.count()),
                        1 / theta_);
  });
}

}  // namespace ahat::detail
