#include "implicit/mean_jacobian.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"
#include "implicit/dense.hpp"
#include "implicit/jacobian.hpp"

namespace ahat::detail {

MeanJacobian MeanJacobianFinder::find(const StageEquations& equations) {
  const Fields& u = equations.state();
  visit_jacobian(layout_, equations, *equations.terms().start,
                 [&](std::size_t tile, ConstTile J) { measure(tile, J, equations); });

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
  const double radius = std::hypot(distance[0], distance[1]) + coupling_radius();
  return {{middle[0], middle[1]}, equations.effective_step() * radius, growth};
}

void MeanJacobianFinder::measure(std::size_t tile, ConstTile jacobian,
                                 const StageEquations& equations) {
  const ConstTile state = equations.state()[tile];
  Scratch scratch;
  const Tile d = scratch.like(state);
  mean_diagonal(jacobian, d);
  const auto range = [&](int p, double negligible) {
    const auto most = [&](double sign) {
      double found = -HUGE_VAL;
      for (int c = 0; c < fields_; ++c) {
        const double own = largest_pack(
            tile_points, [sign, least = negligible * equations.mean_state(c),
                          u = state.component(0, c), values = d.component(0, c).part(p)](auto at) {
              const auto size = magnitude(at(u.re)) + magnitude(at(u.part(u.parts() - 1)));
              return size >= least ? sign * at(values) : 0 * size - HUGE_VAL;
            });
        found = c > 0 ? std::max(found, own) : own;
      }
      return found;
    };
    return Range{-most(-1), most(1)};
  };
  for (int p = 0; p < d.parts(); ++p) {
    for (int c = 0; c < fields_; ++c) {  // The padding must not widen the range.
      double* const plane = d.component(0, c).part(p);
      std::fill(plane + layout_.points_in(tile), plane + tile_points, plane[0]);
    }
    ranges_[tile].everywhere[p] = range(p, 0);
    ranges_[tile].occupied[p] = range(p, SolveConstants::negligible_state);
  }
  largest_couplings(jacobian, &couplings_[tile * fields_ * fields_]);
}

/// Gershgorin's largest radius, in the units of the fields that make it least.
double MeanJacobianFinder::coupling_radius() const {
  if (fields_ == 1) return 0;
  std::array<double, max_components * max_components> largest{};
  const std::size_t size = fields_ * fields_;
  for (std::size_t k = 0; k < couplings_.size(); ++k) {
    largest[k % size] = std::max(largest[k % size], couplings_[k]);
  }
  layout_.ranks().keep_largest({largest.data(), size});
  return perron_root(largest.data(), fields_);
}

MeanJacobianFinder::Range MeanJacobianFinder::whole(FunctionRef<Range(const Ranges&)> part) const {
  return {-layout_.largest([&](std::size_t tile) { return -part(ranges_[tile]).least; }),
          layout_.largest([&](std::size_t tile) { return part(ranges_[tile]).most; })};
}

}  // namespace ahat::detail
