#include "control/rounding_probe.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>

#include "control/constants.hpp"

namespace ahat::detail {
namespace {

/// z = u times factors between ±probe_jitter. They are a quadratic Weyl sequence in the number of
/// the unknown, and so do not depend on the threads or the ranks.
void set_jitter(const Layout& layout, std::size_t tile, ConstTile u, Tile z) {
  constexpr std::uint64_t golden_fraction = 0x9E3779B97F4A7C15;
  const auto planes = static_cast<std::size_t>(u.shape().reals());
  for (std::size_t k = 0; k < planes * tile_points; ++k) {
    const std::size_t point = layout.local_range().first + layout.point(tile, k % tile_points);
    const std::uint64_t n = point * planes + k / tile_points;
    const double factor = 0x1p-63 * static_cast<double>(n * n * golden_fraction) - 1;
    z.re[k] = ControlConstants::probe_jitter * factor * u.re[k];
  }
}

}  // namespace

RoundingProbe::RoundingProbe(const Model& model) : model_(model) {
  if (model.shape().components == 1 || !model.traits().depends_on_state) return;
  term_ = model.term().evaluator(1);
  jitter_ = model.fields(1, Use::on_demand);
  noise_ = model.fields(1, Use::on_demand);
}

bool RoundingProbe::may_matter(const PerField& sizes) const {
  const auto [least, most] = std::ranges::minmax(std::span(sizes).first(model_.shape().components));
  return term_ && least < ControlConstants::much_smaller * most;
}

/// G is evaluated again with the last bits of u changed, which also changes how it rounds. A point
/// that this moves out of the domain of G counts for nothing.
const Fields& RoundingProbe::noise(const Fields& u, double t) {
  const Layout& layout = model_.layout();
  term_->set_times(std::array{t});
  term_->prepare(u, nullptr);
  layout.for_each_tile([&](std::size_t tile) {
    term_->evaluate(tile, u[tile], zero_tile(u.shape(), 1), noise_[tile]);
    set_jitter(layout, tile, u[tile], jitter_[tile]);
  });
  term_->prepare(u, &jitter_);
  layout.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile g = scratch.like(u[tile]);
    term_->evaluate(tile, u[tile], jitter_[tile], g);
    const Tile out = noise_[tile];
    for (std::size_t k = 0; k < g.parts() * g.size(); ++k) {
      const double change = std::abs(g.re[k] - out.re[k]);
      out.re[k] = std::isfinite(change) ? ControlConstants::probe_margin * change : 0;
    }
    layout.clear_padding(tile, out);
  });
  return noise_;
}

}  // namespace ahat::detail
