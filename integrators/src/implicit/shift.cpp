#include "implicit/shift.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"
#include "implicit/jacobian.hpp"

namespace ahat::detail {

Shift ShiftFinder::find(const StageEquations& equations) {
  const Fields& u = equations.state();
  const int parts = u.parts();
  const double mean = equations.mean_state();
  visit_jacobian(
      layout_, equations, *equations.terms().start, [&](std::size_t tile, ConstTile jacobian) {
        Scratch scratch;
        const Tile d = scratch.tile(parts, 1);
        copy(jacobian.field(0), d);
        if (parts == 2) add_multiple({0, -1}, jacobian.field(1), d);
        const auto range = [&, x = u[tile]](const double* values, double least_state) {
          const auto most = [&](double sign) {
            return largest_pack(tile_points, [=](auto at) {
              const auto size = magnitude(at(x.re)) + magnitude(at(x.part(x.parts() - 1)));
              return size >= least_state ? sign * at(values) : 0 * size - HUGE_VAL;
            });
          };
          return Range{-most(-1) / parts, most(1) / parts};
        };
        for (int p = 0; p < parts; ++p) {
          std::fill(d.part(p) + layout_.points_in(tile), d.part(p) + tile_points, d.part(p)[0]);
          ranges_[tile].everywhere[p] = range(d.part(p), 0);
          ranges_[tile].occupied[p] = range(d.part(p), SolveConstants::negligible_state * mean);
        }
      });

  std::array<double, 2> middle{};
  std::array<double, 2> distance{};
  double growth = 0;
  for (int p = 0; p < parts; ++p) {
    const Range occupied = whole([p](const Ranges& ranges) { return ranges.occupied[p]; });
    const Range all = whole([p](const Ranges& ranges) { return ranges.everywhere[p]; });
    if (p == 0) growth = all.most;
    middle[p] = (occupied.least + occupied.most) / 2;
    if (p == 0) middle[p] = std::min(middle[p], 0.0);  // growth could move L + κ onto a pole of R
    const double effect = equations.reach() * std::abs(middle[p]);
    if (!std::isfinite(effect) || effect < SolveConstants::least_shift) middle[p] = 0;
    distance[p] = std::max(all.most - middle[p], middle[p] - all.least);
  }
  return {{middle[0], middle[1]}, equations.reach() * std::hypot(distance[0], distance[1]), growth};
}

ShiftFinder::Range ShiftFinder::whole(FunctionRef<Range(const Ranges&)> part) const {
  return {-layout_.largest([&](std::size_t tile) { return -part(ranges_[tile]).least; }),
          layout_.largest([&](std::size_t tile) { return part(ranges_[tile]).most; })};
}

}  // namespace ahat::detail
