#include "stepping/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>

namespace ahat::detail {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// A step may be this much longer than error control wants, if that saves one before the end.
constexpr double stretch = 0.02;

/// A callable is known only by its samples. This many steps put a node in each 0.3% of the run.
constexpr double least_blind_steps = 50;

/// Steps below this part of the time that has passed hardly move t.
constexpr double stalled_step = 1e-9;

double rounding(double a, double b) { return std::max(time_rounding(a), time_rounding(b)); }

/// A step that divides the interval but for rounding leaves no sliver at the end.
FixedSteps steps_of(double h, double start, double end) {
  const double length = end - start;
  const double whole = std::round(length / h);
  if (whole > 0 && std::abs(length - whole * h) <= std::max(rounding(start, end), 1e-9 * h)) {
    return {start, static_cast<std::int64_t>(whole), length / whole, length / whole};
  }
  const double full = std::floor(length / h);
  return {start, static_cast<std::int64_t>(full) + 1, h, length - full * h};
}

}  // namespace

double time_rounding(double t) { return 4 * epsilon * std::abs(t); }

void require_valid(const Schedule& schedule) {
  const auto& [start, end, steps, step, tolerance, max_step, stops] = schedule;
  if (!std::isfinite(start)) {
    throw InputError("start", fmt::format("start = {}: must be finite", start));
  }
  if (!std::isfinite(end) || end < start) {
    throw InputError(
        "end", fmt::format("end = {}: must be finite, and not before the start at {}", end, start));
  }
  if (steps.has_value() + step.has_value() + tolerance.has_value() != 1) {
    throw InputError("steps", "a schedule needs exactly one of `steps`, `step` and `tolerance`");
  }
  if (steps && *steps < 1) {
    throw InputError("steps", fmt::format("steps = {}: must be at least 1", *steps));
  }
  if (step && !(*step > 0 && std::isfinite(*step))) {
    throw InputError("step", fmt::format("step = {}: must be positive and finite", *step));
  }
  if (tolerance && !(*tolerance >= least_tolerance && *tolerance < 1)) {
    throw InputError("tolerance", fmt::format("tolerance = {}: must be at least {} and below 1",
                                              *tolerance, least_tolerance));
  }
  if (max_step && !(*max_step > 0)) {
    throw InputError("max_step", fmt::format("max_step = {}: must be positive", *max_step));
  }
  if (max_step && !tolerance) {
    throw InputError("max_step",
                     "max_step limits the steps of error control, and needs a tolerance");
  }
  for (const double stop : stops) {
    if (std::isfinite(stop)) continue;
    throw InputError("stops", fmt::format("the stop {} must be finite", stop));
  }
}

void require_step(double t, double h) {
  if (h > 0 && std::isfinite(t + h)) return;
  throw InputError("step", fmt::format("step = {} at t = {}: must be positive and finite", h, t));
}

FixedSteps plan_steps(const Schedule& schedule, double now) {
  if (now == schedule.end) return {};
  const double length = schedule.end - schedule.start;
  const double h = schedule.step ? *schedule.step : length / static_cast<double>(*schedule.steps);
  if (h <= rounding(schedule.start, schedule.end)) {
    throw InputError(schedule.step ? "step" : "steps",
                     fmt::format("steps of {:g} are lost in the rounding of t", h));
  }
  FixedSteps plan = schedule.steps ? FixedSteps{schedule.start, *schedule.steps, h, h}
                                   : steps_of(h, schedule.start, schedule.end);
  plan.taken = std::llround((now - plan.start) / plan.size);
  const bool on_a_step = std::abs(plan.time(plan.taken) - now) <= rounding(plan.start, now);
  const bool at_a_stop = std::ranges::count(schedule.stops, now) > 0;
  if (!on_a_step && at_a_stop)
    plan.taken = static_cast<std::int64_t>((now - plan.start) / plan.size);
  return (on_a_step || at_a_stop) && plan.taken < plan.count ? plan
                                                             : steps_of(h, now, schedule.end);
}

bool reaches(double t, double h, double end) {
  return std::abs(end - t - h) <= std::min(16 * rounding(t, end), 1e-9 * h);
}

ControlledSteps::Step ControlledSteps::next(double left, double wanted) const {
  wanted = std::min(wanted, longest_);
  if (reaches(end_ - left, wanted, end_)) return {wanted, true};

  const double count = std::max(
      {1.0, std::ceil(left / wanted - stretch), std::ceil(left / longest_ * (1 - 4 * epsilon))});
  if (count == 1) return {left, true};
  const bool divides = std::abs(left - count * wanted) <= 1e-9 * wanted;
  return {count > foresight_ || divides ? wanted : left / count, false};
}

ControlledSteps::Step ControlledSteps::next_resolving(const Model& model, double t, double left,
                                                      double wanted) const {
  const Step step = next(left, wanted);
  const double h = model.time_data().resolving_step(t, step.size);
  return h < step.size ? ControlledSteps(end_, h).next(left, h) : step;
}

double longest_step(const Model& model, std::optional<double> max_step, double span) {
  const bool blind = model.traits().time_dependence == TimeDependence::callables;
  return max_step.value_or(blind ? span / least_blind_steps : HUGE_VAL);
}

void note_stall(RunState& run, double h, double elapsed, FunctionRef<double()> peak) {
  if (h > stalled_step * elapsed) {
    run.stall_peak = 0;
  } else if (run.stall_peak == 0) {
    run.stall_peak = peak();
  }
}

}  // namespace ahat::detail
