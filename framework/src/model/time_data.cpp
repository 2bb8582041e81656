#include "ahat/detail/time_data.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "ahat/detail/function_analysis.hpp"

namespace ahat::detail {
namespace {

/// Breakpoints are sought in so many windows, each twice as long as the last. No formula is then
/// searched far beyond the first breakpoint of another.
constexpr int search_windows = 20;

/// Ends the merging where breakpoints are dense, as those of sin(1/t) > 0 are near 0.
constexpr int max_merges = 64;

}  // namespace

TimeData TimeData::formula(std::shared_ptr<const FunctionAnalysis> analysis,
                           std::shared_ptr<const Lattice> lattice) {
  TimeData data;
  data.formulas_.push_back({std::move(analysis), std::move(lattice)});
  return data;
}

TimeData TimeData::callable() {
  TimeData data;
  data.has_callables_ = true;
  return data;
}

TimeData operator+(TimeData a, const TimeData& b) {
  a.formulas_.insert(a.formulas_.end(), b.formulas_.begin(), b.formulas_.end());
  a.has_callables_ |= b.has_callables_;
  return a;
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
    const std::optional<Breakpoint> found = analysis->first_breakpoint(*lattice, t, end);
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
  for (const auto& [analysis, lattice] : formulas_) h = analysis->resolving_step(*lattice, t, h);
  return h;
}

}  // namespace ahat::detail
