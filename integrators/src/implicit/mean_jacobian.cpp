#include "implicit/mean_jacobian.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"
#include "implicit/jacobian.hpp"

namespace ahat::detail {

MeanJacobian MeanJacobianFinder::find(const StageEquations& equations) {
  const Fields& u = equations.state();
  const double negligible = SolveConstants::negligible_state * equations.mean_state();
  visit_jacobian(layout_, equations, *equations.terms().start,
                 [&](std::size_t tile, ConstTile J) { measure(tile, J, u[tile], negligible); });

  std::array<double, 2> middle{};
  std::array<double, 2> distance{};
  double growth = 0;
  for (int p = 0; p < u.parts(); ++p) {
    const Range occupied = whole([p](const Ranges& ranges) { return ranges.occupied[p]; });
    const Range all = whole([p](const Ranges& ranges) { return ranges.everywhere[p]; });
    if (p == 0) growth = all.most;
    middle[p] = (occupied.least + occupied.most) / 2;
    if (p == 0) middle[p] = std::min(middle[p], 0.0);  // Growth could move L + κ onto a pole of R.
    const double effect = equations.effective_step() * std::abs(middle[p]);
    if (!std::isfinite(effect) || effect < SolveConstants::least_mean_jacobian) middle[p] = 0;
    distance[p] = std::max(all.most - middle[p], middle[p] - all.least);
  }
  const double coupling = layout_.largest([&](std::size_t tile) { return ranges_[tile].coupling; });
  const double radius = std::hypot(distance[0], distance[1]) + coupling;
  return {{middle[0], middle[1]}, equations.effective_step() * radius, growth};
}

void MeanJacobianFinder::measure(std::size_t tile, ConstTile jacobian, ConstTile u,
                                 double negligible) {
  Scratch scratch;
  const Tile d = scratch.like(u);
  mean_diagonal(jacobian, d);
  const auto range = [&](const double* values, double least_state) {
    const auto most = [&](double sign) {
      return largest_pack(u.width(), [=](auto at) {
        const auto size = magnitude(at(u.re)) + magnitude(at(u.part(u.parts() - 1)));
        return size >= least_state ? sign * at(values) : 0 * size - HUGE_VAL;
      });
    };
    return Range{-most(-1), most(1)};
  };
  for (int p = 0; p < u.parts(); ++p) {
    for (int c = 0; c < u.components; ++c) {  // The padding must not widen the range.
      double* const plane = d.component(0, c).part(p);
      std::fill(plane + layout_.points_in(tile), plane + tile_points, plane[0]);
    }
    ranges_[tile].everywhere[p] = range(d.part(p), 0);
    ranges_[tile].occupied[p] = range(d.part(p), negligible);
  }
  coupling_radii(jacobian, d.real_fields(0));
  ranges_[tile].coupling = largest_pack(d.width(), [=](auto at) { return at(d.re); });
}

MeanJacobianFinder::Range MeanJacobianFinder::whole(FunctionRef<Range(const Ranges&)> part) const {
  return {-layout_.largest([&](std::size_t tile) { return -part(ranges_[tile]).least; }),
          layout_.largest([&](std::size_t tile) { return part(ranges_[tile]).most; })};
}

}  // namespace ahat::detail
