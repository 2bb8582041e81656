#include "stepping/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

namespace ahat::detail {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double least_tolerance = 1e-14;

double rounding(double a, double b) { return 4 * epsilon * std::max(std::abs(a), std::abs(b)); }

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
  return on_a_step && plan.taken < plan.count ? plan : steps_of(h, now, schedule.end);
}

bool reaches(double t, double h, double end) {
  return std::abs(end - t - h) <= std::min(16 * rounding(t, end), 1e-9 * h);
}

ControlledSteps::Step ControlledSteps::next(double t, double wanted) const {
  const double left = end_ - t;
  if (reaches(t, wanted, end_)) return {wanted, end_};

  const double count = std::max(1.0, std::ceil(left / wanted - 0.02));
  if (count == 1) return {left, end_};
  if (!(wanted > 4 * rounding(t, t) && wanted > 1e-40 * left)) return {0, t};
  if (count > foresight_ || std::abs(left - count * wanted) <= 1e-9 * wanted)
    return {wanted, t + wanted};
  return {left / count, t + left / count};
}

IntegrationError collapse_error(const Summary& so_far, double initial_size, double size) {
  const bool grown = size > 100 * initial_size && (initial_size > 0 || size > 1e3);
  const std::string where = fmt::format("at t = {:.9g}, in step {}", so_far.time, so_far.steps + 1);
  if (grown) {
    return {Failure::blow_up, so_far,
            fmt::format("the solution blows up {}: |u| has grown from {:.3g} to {:.3g}, and the "
                        "steps have shrunk to the rounding of t",
                        where, initial_size, size)};
  }
  return {Failure::solver_failed, so_far,
          fmt::format("no step meets the tolerance {}, however short: a coefficient may be "
                      "singular or not finite there",
                      where)};
}

}  // namespace ahat::detail
