#include "functions/lattice.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "ahat/detail/function_analysis.hpp"

namespace ahat::detail {
namespace {

void keep_distinct(std::vector<double>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// The distinct values of a coordinate on all ranks, in ascending order.
std::vector<double> values_on_axis(const Points& points, int axis, const Ranks& ranks) {
  std::vector<double> own;
  std::size_t distinct = 0;
  for (std::size_t tile = 0; tile < points.layout().tiles(); ++tile) {
    const double* x = points.coordinates()[tile].field(axis).re;
    std::unique_copy(x, x + tile_points, std::back_inserter(own));
    if (own.size() <= 2 * distinct) continue;
    keep_distinct(own);
    distinct = own.size();
  }
  keep_distinct(own);

  std::vector<double> all;
  for (;;) {
    const double largest = ranks.largest(own.empty() ? -HUGE_VAL : own.back());
    if (largest == -HUGE_VAL) break;
    all.push_back(largest);
    if (!own.empty() && own.back() == largest) own.pop_back();
  }
  std::ranges::reverse(all);
  return all;
}

/// Only a grid has several ranks.
Lattice lattice_of(const Points& points, const Points& domain) {
  const Ranks& ranks = domain.layout().ranks();
  const Layout& layout = points.layout();
  Lattice lattice;
  double combinations = 1;
  for (int axis = 0; axis < points.dimension(); ++axis) {
    lattice.axes[axis] = values_on_axis(points, axis, ranks);
    combinations *= static_cast<double>(lattice.axes[axis].size());
  }
  if (ranks.size() > 1 || combinations <= static_cast<double>(layout.points())) return lattice;

  lattice.scattered.resize(layout.points());
  for (std::size_t k = 0; k < layout.points(); ++k) {
    const ConstTile x = points.coordinates()[k / tile_points];
    for (int axis = 0; axis < x.count; ++axis) {
      lattice.scattered[k][axis] = x.field(axis).re[k % tile_points];
    }
  }
  std::ranges::sort(lattice.scattered);
  return lattice;
}

}  // namespace

TimeData time_data_of(const BlockFunction& f, const Points& points, const Points& domain) {
  if (f.analysis == nullptr) return TimeData::callable();
  const auto lattice = std::make_shared<const Lattice>(lattice_of(points, domain));
  return lattice->axes[0].empty() ? TimeData() : TimeData::formula(f.analysis, lattice);
}

}  // namespace ahat::detail
