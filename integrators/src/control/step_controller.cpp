#include "control/step_controller.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "control/constants.hpp"

namespace ahat::detail {

void StepController::start(double h) {
  state_.steady_steps = 0;
  state_.rejected = false;
  state_.last_ideal = infinity;
  state_.lost_size = 0;
  state_.wanted = h;
}

/// Such a solution is typically analytic within 1/rate of the real axis, and a step reaches half
/// its length to either side of its middle.
double StepController::natural_step(double rate, Accuracy accuracy) const {
  return 2 / rate *
         factor({.end = 1 / local_tolerance(0, accuracy), .path = 1 / accuracy.tolerance}, 1);
}

double StepController::share_of_run(double h, Accuracy accuracy) const {
  const double usual = state_.elapsed / std::max(static_cast<double>(state_.steps), 1.0);
  return std::min(std::max(h, usual) / accuracy.span, 1.0);
}

double StepController::time_left(Accuracy accuracy) const {
  const double left = accuracy.span - state_.elapsed;
  return left > -state_.last_h / 2 ? std::max(left, 0.0) : accuracy.span;
}

double StepController::local_tolerance(double h, Accuracy accuracy) const {
  using Constants = ControlConstants;
  const auto steps = static_cast<double>(state_.steps);
  const double share = std::max(share_of_run(h, accuracy),
                                Constants::transient_share / (steps + Constants::transient_offset));
  return std::max(share * accuracy.tolerance, Constants::least_error);
}

double StepController::factor(const ErrorRatios& ratios, double safety) const {
  // An error near the noise says only that the step is not too long. The last two ratios are known
  // exactly, and need less of a margin than errors do.
  const double end = std::max(ratios.end - ratios.noise, ratios.end / 10);
  return std::min({std::pow(safety / end, 1.0 / (method_.order + 1)),
                   std::pow(safety / ratios.path, 1.0 / (method_.stages + 1)),
                   std::pow(safety, 0.25) / std::max(ratios.growth, ratios.hidden)});
}

bool StepController::is_limited_by_end(const ErrorRatios& ratios) const {
  const double safety = ControlConstants::safety_factor;
  return ratios.end > 1 || factor(ratios, safety) <
                               std::min(factor({.path = ratios.path}, safety), method_.most_growth);
}

Trial StepController::judge(double h, const ErrorRatios& ratios, Economy economy) {
  using Constants = ControlConstants;
  if (!ratios.are_met()) {
    const double most = state_.rejected ? Constants::repeated_factor : 1 / Constants::least_growth;
    const double wanted = factor(ratios, Constants::safety_factor);
    state_.lost_size = 0;
    return reject(
        h * (wanted > Constants::least_factor ? std::min(wanted, most) : Constants::least_factor));
  }
  ++state_.steps;
  state_.elapsed += h;
  const bool was_rejected = std::exchange(state_.rejected, false);
  const double ideal = h * factor(ratios, 1);

  // A step that the caller cut short, at the end of an interval, says little about a full one.
  if (h < state_.wanted / 2) {
    state_.steady_steps = 0;
    if (is_reliable(ideal, h)) state_.wanted = std::min(ideal, state_.wanted);
    return {true, state_.wanted};
  }
  const double predicted = trend(h, ideal);
  state_.steady_steps = h == state_.last_h ? state_.steady_steps + 1 : 1;
  state_.last_h = h;
  state_.last_ideal = ideal;

  // A size that was lost to a failure, and not to an error, is regained without waiting.
  if (h * economy.least_growth > state_.lost_size) state_.lost_size = 0;
  const bool waits = state_.steady_steps < method_.least_equal_steps;
  const double longest =
      std::min(economy.longest, waits && state_.lost_size > 0 ? state_.lost_size : infinity);
  const double change = std::min(
      {predicted * factor(ratios, Constants::safety_factor), method_.most_growth, longest / h});
  const bool grows =
      change >= economy.least_growth && !was_rejected && (!waits || state_.lost_size > 0);
  const bool shrinks = predicted * factor(ratios, Constants::tolerated) < 1 ||
                       h > economy.least_growth * economy.longest;
  return {true, state_.wanted = grows || shrinks ? h * change : h};
}

/// An ideal size far above the step's is a guess from errors near rounding.
bool StepController::is_reliable(double ideal, double h) const {
  return ideal < method_.most_growth * h;
}

/// The factor by which the next step's ideal size is expected to differ from this one's.
double StepController::trend(double h, double ideal) const {
  if (!is_reliable(state_.last_ideal, state_.last_h)) return 1;
  // The errors of a method with a history can alternate.
  if (method_.least_equal_steps > 1)
    return h == state_.last_h ? std::min(state_.last_ideal / ideal, 1.0) : 1;
  // Gustafsson's prediction: an ideal step that is shrinking will go on shrinking.
  return std::clamp(ideal / state_.last_ideal, 0.5, 1.0);
}

Trial StepController::reject_unsolved(double h) {
  state_.lost_size = std::max(state_.lost_size, std::min(h, state_.last_h));
  return reject(h * ControlConstants::failure_factor);
}

Trial StepController::reject(double next_step) {
  state_.rejected = true;
  state_.steady_steps = 0;
  return {false, state_.wanted = next_step};
}

void StepController::serialize(Archive& archive) {
  archive.integer("control_steps", state_.steps);
  archive.integer("control_steady_steps", state_.steady_steps);
  archive.number("control_elapsed", state_.elapsed);
  archive.number("control_wanted", state_.wanted);
  archive.number("control_lost_size", state_.lost_size);
  archive.number("control_last_h", state_.last_h);
  archive.number("control_last_ideal", state_.last_ideal);
}

}  // namespace ahat::detail
