#include "stepping/breakpoints.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

#include "stepping/schedule.hpp"

namespace ahat::detail {
namespace {

bool lies_at(const Breakpoint& breakpoint, double t) {
  return t >= breakpoint.before - time_rounding(t) && t <= breakpoint.after + time_rounding(t);
}

bool is_reached(const std::optional<Breakpoint>& breakpoint, double t) {
  return breakpoint && t >= breakpoint->before - time_rounding(t);
}

}  // namespace

Breakpoints::Breakpoints(const Model& model, const Schedule& schedule, TimeWindow& window)
    : model_(model), end_(schedule.end), window_(window), stops_(schedule.stops) {
  std::ranges::sort(stops_, std::greater());
}

std::optional<Breakpoint> Breakpoints::stop() const {
  if (stops_.empty()) return {};
  const double time = stops_.back();
  const double margin = std::max(time_rounding(time), std::numeric_limits<double>::min());
  return Breakpoint{time - margin, time, time + margin};
}

bool Breakpoints::pass(double t) {
  const double earliest = window_.earliest;
  const auto open_after = [&](const Breakpoint& passed) {
    if (lies_at(passed, t)) window_.earliest = std::max(window_.earliest, passed.after);
  };
  for (; is_reached(stop(), t); stops_.pop_back()) open_after(*stop());

  // A fixed step may have run over any number of breakpoints, so the search starts again near t.
  const bool behind = is_reached(in_formulas_, t) && !lies_at(*in_formulas_, t);
  if (!searched_ || behind)
    in_formulas_ = model_.time_data().next_breakpoint(t - 2 * time_rounding(t), end_);
  searched_ = true;
  while (is_reached(in_formulas_, t)) {
    open_after(*in_formulas_);
    in_formulas_ = model_.time_data().next_breakpoint(in_formulas_->after, end_);
  }
  return window_.earliest != earliest;
}

double Breakpoints::next_stop() const {
  return stops_.empty() || lies_at(*stop(), end_) ? end_ : std::min(stops_.back(), end_);
}

double Breakpoints::next_in_formulas() const {
  return !in_formulas_ || lies_at(*in_formulas_, end_) ? end_ : std::min(in_formulas_->time, end_);
}

void Breakpoints::approach(double end) {
  window_.latest = std::numeric_limits<double>::infinity();
  for (const std::optional<Breakpoint>& next : {stop(), in_formulas_}) {
    if (next && lies_at(*next, end)) window_.latest = std::min(window_.latest, next->before);
  }
}

}  // namespace ahat::detail
