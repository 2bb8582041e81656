#include "control/log_norm.hpp"

#include <algorithm>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "implicit/jacobian.hpp"

namespace ahat::detail {
namespace {

/// For a complex field, J x = d x + c conj(x) and μ = Re d + |c|.
double log_norm_on_tile(ConstTile jacobian) {
  if (!std::isfinite(norm1(jacobian))) return HUGE_VAL;
  const ConstTile by_re = jacobian.field(0);
  if (jacobian.parts() == 1)
    return largest_pack(tile_points, [=](auto at) { return at(by_re.re); });
  const ConstTile by_im = jacobian.field(1);
  const double twice_d =
      largest_pack(tile_points, [=](auto at) { return at(by_re.re) + at(by_im.im); });
  const double twice_c_squared = largest_pack(tile_points, [=](auto at) {
    const auto re = at(by_re.re) - at(by_im.im);
    const auto im = at(by_re.im) + at(by_im.re);
    return re * re + im * im;
  });
  return (twice_d + std::sqrt(twice_c_squared)) / 2;
}

}  // namespace

LogNorm::LogNorm(const Model& model) : model_(model), by_tile_(model.layout().tiles()) {}

double LogNorm::of(Stages& stages) {
  const Model::Traits& traits = model_.traits();
  if (!traits.depends_on_state) return 0;
  if (model_.shape().components > 1 || !traits.is_pointwise || traits.may_be_sharp ||
      traits.time_dependence != TimeDependence::none) {
    return HUGE_VAL;
  }
  const Layout& layout = model_.layout();
  visit_jacobian(layout, stages.equations(), *stages.true_terms().start,
                 [&](std::size_t tile, ConstTile J) { by_tile_[tile] = log_norm_on_tile(J); });
  return std::max(layout.largest([&](std::size_t tile) { return by_tile_[tile]; }), 0.0);
}

}  // namespace ahat::detail
