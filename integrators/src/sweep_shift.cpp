#include "sweep_shift.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace ahat::detail {
namespace {

/// Below this part of its mean, the state is too small to decide how long the sweeps take.
constexpr double negligible = 1e-8;

/// A shift that changes the rate of contraction by less is not worth its arithmetic.
constexpr double least_effect = 0.02;

}  // namespace

/// The complex-linear part of J, by differences.
SweepShift::Range SweepShift::range_in(std::size_t tile, const Term& term, ConstTile u,
                                       double mean) const {
  const int parts = u.parts();
  const double nudge = 1e-6 * mean;
  Scratch scratch;
  const Tile all = scratch.tile(parts, 4);
  const Tile z = all.field(3);
  term.slope(tile, u, zero_tile(parts, 1), all.field(2));
  for (int q = 0; q < parts; ++q) {
    clear(z);
    std::fill_n(z.part(q), tile_points, nudge);
    term.slope(tile, u, z, all.field(q));
    add(-1, all.field(2), all.field(q));
  }

  Range range{{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
  const ConstTile by_re = all.field(0);
  const ConstTile by_im = all.field(1);
  const double unit = 1 / (parts * nudge);
  for (std::size_t j = 0; j < layout_.points_in(tile); ++j) {
    if (std::abs(u.re[j]) + std::abs(u.part(parts - 1)[j]) < negligible * mean) continue;
    const double derivative[2] = {unit * (by_re.re[j] + (parts == 2 ? by_im.im[j] : 0)),
                                  parts == 2 ? unit * (by_re.im[j] - by_im.re[j]) : 0};
    for (int p = 0; p < 2; ++p) {
      range.least[p] = std::min(range.least[p], derivative[p]);
      range.most[p] = std::max(range.most[p], derivative[p]);
    }
  }
  return range;
}

void SweepShift::choose(Term& term, const Fields& u, double t, double h, double radius) {
  if (std::exchange(step_, h) == h) return;
  const double mean = layout_.norm1(u) / static_cast<double>(layout_.share().total);
  term.set_times(std::array{t});
  term.prepare_slope(u, nullptr);
  layout_.for_each_tile(
      [&](std::size_t tile) { ranges_[tile] = range_in(tile, term, u[tile], mean); });
  const auto middle = [&](int p) {
    return (layout_.largest([&](std::size_t tile) { return ranges_[tile].most[p]; }) -
            layout_.largest([&](std::size_t tile) { return -ranges_[tile].least[p]; })) /
           2;
  };
  value_ = {std::min(middle(0), 0.0), middle(1)};  // growth could move L + κ onto a pole
  const double effect = h * radius * std::abs(value_);
  if (!std::isfinite(effect) || effect < least_effect) value_ = 0;
}

void SweepShift::exchange(Archive& archive) {
  archive.complex("shift", value_);
  archive.number("shift_step", step_);
}

}  // namespace ahat::detail
