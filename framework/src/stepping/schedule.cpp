#include "stepping/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

namespace ahat::detail {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double least_tolerance = 1e-14;

}  // namespace

void require_valid(const Schedule& schedule) {
  const auto& [start, end, steps, step, tolerance] = schedule;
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

FixedSteps plan_steps(const Schedule& schedule) {
  const double length = schedule.end - schedule.start;
  if (length == 0) return {0, 0, 0};

  const double h = schedule.step ? *schedule.step : length / static_cast<double>(*schedule.steps);
  const double rounding = 4 * epsilon * std::max(std::abs(schedule.start), std::abs(schedule.end));
  if (h <= rounding) {
    throw InputError(schedule.step ? "step" : "steps",
                     fmt::format("steps of {:g} are lost in the rounding of t", h));
  }
  if (schedule.steps) return {*schedule.steps, h, h};

  // A step that divides the interval but for rounding leaves no sliver at the end.
  const double whole = std::round(length / h);
  if (whole > 0 && std::abs(length - whole * h) <= std::max(rounding, 1e-9 * h)) {
    return {static_cast<std::int64_t>(whole), length / whole, length / whole};
  }
  const double full = std::floor(length / h);
  return {static_cast<std::int64_t>(full) + 1, h, length - full * h};
}

ControlledSteps::Step ControlledSteps::next(double t, double wanted) const {
  const double left = end_ - t;
  const double rounding = 64 * epsilon * std::max(std::abs(t), std::abs(end_));
  if (std::abs(left - wanted) <= std::min(rounding, 1e-9 * wanted)) return {wanted, end_};

  const double count = std::max(1.0, std::ceil(left / wanted - 0.02));
  if (count == 1) return {left, end_};
  if (!(wanted > 16 * epsilon * std::abs(t) && wanted > 1e-40 * left)) return {0, t};
  if (count > 30 || std::abs(left - count * wanted) <= 1e-9 * wanted) return {wanted, t + wanted};
  return {left / count, t + left / count};
}

}  // namespace ahat::detail
