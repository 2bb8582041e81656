#include "time_data.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

namespace ahat::detail {
namespace {

/// Breakpoints are sought in so many windows, each twice as long as the last. No formula is then
/// searched far beyond the first breakpoint of another.
constexpr int search_windows = 20;

/// Ends the merging where breakpoints are dense, as those of sin(1/t) > 0 are near 0.
constexpr int max_merges = 64;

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

/// The points are the domain's own, or lie on its wall. Only a grid has a wall or several ranks.
Lattice lattice_of(const Points& points, const Points& domain) {
  const Layout& layout = domain.layout();
  Lattice lattice;
  double combinations = 1;
  for (int axis = 0; axis < points.dimension(); ++axis) {
    lattice.axes[axis] = values_on_axis(points, axis, layout.ranks());
    combinations *= static_cast<double>(lattice.axes[axis].size());
  }
  if (&points != &domain || combinations <= static_cast<double>(layout.share().total))
    return lattice;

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

TimeData::TimeData(const Points& domain, std::initializer_list<Unsteady> data) {
  for (const auto& [function, points] : data) {
    if (function == nullptr) continue;
    if (function->analysis == nullptr) {
      has_callables_ = true;
      continue;
    }
    Lattice lattice = lattice_of(*points, domain);
    if (!lattice.axes[0].empty()) formulas_.push_back({function->analysis, std::move(lattice)});
  }
}

TimeDependence TimeData::dependence() const {
  if (has_callables_) return TimeDependence::callables;
  return formulas_.empty() ? TimeDependence::none : TimeDependence::formulas;
}

std::optional<Breakpoint> TimeData::next_breakpoint(double t, double end) const {
  if (!(t <= end)) return {};
  const double length = std::min(end - t, std::numeric_limits<double>::max());
  double from = t;
  for (int k = search_windows; k-- > 0;) {
    const double to = k == 0 ? end : t + std::ldexp(length, -k);
    if (const auto first = first_of_any(from, to)) return merged(*first, t);
    from = to;
  }
  return {};
}

std::optional<Breakpoint> TimeData::first_of_any(double t, double end) const {
  std::optional<Breakpoint> first;
  for (const auto& [analysis, lattice] : formulas_) {
    const std::optional<Breakpoint> found = analysis->first_breakpoint(lattice, t, end);
    if (found && (!first || found->before < first->before)) first = found;
  }
  return first;
}

/// Joins it with all that overlap it. Those that ended before t count too, so that t plays no part.
Breakpoint TimeData::merged(Breakpoint first, double t) const {
  double after = first.after;
  for (int k = 0; k < max_merges && first.before <= t; ++k) {
    const double just_before = std::nextafter(first.before, -HUGE_VAL);
    const std::optional<Breakpoint> earlier = first_of_any(just_before, first.before);
    if (!earlier || earlier->before >= first.before) break;
    first = *earlier;
  }
  for (int k = 0; k < max_merges; ++k) {
    const std::optional<Breakpoint> later = first_of_any(after, after);
    if (!later) break;
    after = later->after;
  }
  return {first.before, first.time, after};
}

double TimeData::resolving_step(double t, double h) const {
  for (const auto& [analysis, lattice] : formulas_) h = analysis->resolving_step(lattice, t, h);
  return h;
}

}  // namespace ahat::detail
