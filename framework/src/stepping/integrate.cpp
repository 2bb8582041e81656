#include "ahat/integrate.hpp"

#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "ahat/detail/engine.hpp"

#include "stepping/checks.hpp"

namespace ahat {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// `count` steps, all of size `size` but the last.
struct FixedSteps {
  std::int64_t count;
  double size;
  double last;
};

void require_interval(const Schedule& schedule) {
  if (!std::isfinite(schedule.start)) {
    throw InputError("start", fmt::format("start = {}: must be finite", schedule.start));
  }
  if (!std::isfinite(schedule.end) || schedule.end < schedule.start) {
    throw InputError("end", fmt::format("end = {}: must be finite, and not before the start at {}",
                                        schedule.end, schedule.start));
  }
}

FixedSteps plan_steps(const Schedule& schedule) {
  if (schedule.steps.has_value() == schedule.step.has_value()) {
    throw InputError("steps", "a schedule needs exactly one of `steps` and `step`");
  }
  if (schedule.steps && *schedule.steps < 1) {
    throw InputError("steps", fmt::format("steps = {}: must be at least 1", *schedule.steps));
  }
  if (schedule.step && !(*schedule.step > 0 && std::isfinite(*schedule.step))) {
    throw InputError("step", fmt::format("step = {}: must be positive and finite", *schedule.step));
  }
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

Work operator-(const Work& a, const Work& b) {
  return {a.iterations - b.iterations, a.shifted_solves - b.shifted_solves,
          a.factorisations - b.factorisations, a.evaluations - b.evaluations,
          a.newton_steps - b.newton_steps};
}

}  // namespace

template <StateScalar Scalar>
Summary integrate(Stepper<Scalar>& stepper, std::type_identity_t<VectorRef<Scalar>> u,
                  const Schedule& schedule,
                  const std::type_identity_t<Observer<Scalar>>& observer) {
  detail::Engine& engine = engine_of(stepper);
  require_interval(schedule);
  const FixedSteps plan = plan_steps(schedule);
  detail::require_size(u.size(), engine.points());
  detail::require_finite(u);

  const Work before = engine.work();
  Summary summary{.time = schedule.start, .certified = engine.certificate().certified()};
  while (summary.steps < plan.count) {
    const bool last = summary.steps + 1 == plan.count;
    const double h = last ? plan.last : plan.size;
    const auto failure = engine.step(detail::doubles(u.data()), summary.time, h);
    summary.work = engine.work() - before;
    if (failure) throw detail::step_error(*failure, summary, h);

    ++summary.steps;
    summary.time =
        last ? schedule.end : schedule.start + static_cast<double>(summary.steps) * plan.size;
    if (observer) observer(summary, u);
  }
  return summary;
}

template Summary integrate(Stepper<double>&, VectorRef<double>, const Schedule&,
                           const Observer<double>&);
template Summary integrate(Stepper<Complex>&, VectorRef<Complex>, const Schedule&,
                           const Observer<Complex>&);

}  // namespace ahat
