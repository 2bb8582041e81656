#include "step_control.hpp"

#include <algorithm>
#include <cmath>

#include "epsilon.hpp"

namespace ahat::detail {
namespace {

/// A step aims at this part of its allowance.
constexpr double aim = 0.3;

/// The iterations measure their error in l1 over all stages. In l2 at the end it is this much more.
constexpr double noise_factor = 4.5;

/// Sweeps that contract by ρ ∝ h cost 1/(h ln(1/ρ)) for each unit of time, least at ρ = 1/e.
constexpr double best_contraction = 0.37;

}  // namespace

double StepControl::restart(double pace, Accuracy accuracy) {
  state_ = {};
  state_.pace = std::isfinite(pace) ? pace : 0;
  const double longest = std::isfinite(accuracy.span) ? accuracy.span / 4 : 1;
  return state_.wanted = std::min(natural_step(state_.pace, accuracy), longest);
}

/// A solution that moves at the pace ω is typically analytic within 1/ω of the real axis.
double StepControl::natural_step(double pace, Accuracy accuracy) const {
  return 2 / pace * step_ratio(aim * allowance(0, accuracy));
}

double StepControl::step_ratio(double error_ratio) const {
  return std::pow(error_ratio, 1.0 / (method_.order + 1));
}

double StepControl::allowance(double h, Accuracy accuracy) const {
  const auto steps = static_cast<double>(state_.steps);
  const double usual = std::max(h, state_.elapsed / std::max(steps, 1.0));
  const double share = std::max(usual / accuracy.span, 0.2 / (steps + 10));
  return std::max(share * accuracy.tolerance, 32 * epsilon);
}

/// A solution that rises from nothing has no size of its own yet, and takes the one it is about to
/// have.
double StepControl::relative_error(const Outcome& outcome) {
  if (outcome.t >= state_.coming_time) state_.coming_size = 0;
  const double size = std::max({outcome.start_size, outcome.end_size, state_.coming_size, 1e-280});
  if (outcome.start_size < 1e-6 * size && outcome.error < size && state_.coming_size == 0) {
    state_.coming_size = size;
    state_.coming_time = outcome.t + outcome.h;
  }
  return outcome.error / size;
}

/// The errors of a mode too fast for the step do not add up: it decays, or it is a wave that is
/// wrong by its own amplitude already. They count against the whole tolerance, not against the
/// step's share. Otherwise the ripples that earlier errors leave would shorten the steps for good.
double StepControl::lasting_part(const Outcome& outcome, double excess, Accuracy accuracy,
                                 FunctionRef<double()> resolved_error) {
  const bool due = state_.ripples || excess > 1 || state_.steps % 8 == 7;
  if (!due || !(outcome.error > 0)) return 1;
  const double decay = std::max(outcome.start_size / outcome.end_size, 1.0);  // of the solution too
  const double part = std::max(decay * resolved_error() / outcome.error,
                               allowance(outcome.h, accuracy) / accuracy.tolerance);
  state_.ripples = part < 0.4;
  return part < 1 ? part : 1;
}

Trial StepControl::judge(const Outcome& outcome, Accuracy accuracy,
                         FunctionRef<double()> resolved_error) {
  const double h = outcome.h;
  const double error = relative_error(outcome);
  double excess = error / allowance(h, accuracy);
  excess *= lasting_part(outcome, excess, accuracy, resolved_error);
  if (!(excess <= 1)) return reject(h, excess);

  // An error near the iterations' own says only that the step is not too long.
  const double noise = noise_factor * outcome.noise;
  const bool clear = error > 1.1 * noise;
  const double own_excess = error > 4 * epsilon ? excess * (clear ? 1 - noise / error : 0.1) : 0;
  const double ideal = h * step_ratio(1 / own_excess);
  const double expected = clear ? expected_ideal(h, ideal) : ideal;

  ++state_.steps;
  state_.elapsed += h;
  // A step that the caller cut short, at the end of an interval, says little about a full one.
  if (h < state_.wanted / 2) {
    state_.steady_steps = 0;
    state_.rejected_h = 0;
    if (clear) state_.wanted = std::clamp(ideal, h, state_.wanted);
    return {true, state_.wanted};
  }
  state_.steady_steps = h == state_.last_h ? state_.steady_steps + 1 : 1;
  state_.pace = outcome.pace;
  state_.last_h = h;
  state_.last_ideal = clear ? ideal : HUGE_VAL;

  const double accurate = std::min(expected * step_ratio(aim), h * method_.most_growth);
  const double wanted = limit_for_sweeps(accurate, h, outcome.stiffness, accuracy);
  const bool may_grow = state_.rejected_h == 0 && state_.steady_steps >= method_.patience;
  const bool keep = wanted >= h
                        ? !may_grow || wanted < h * method_.least_growth
                        : h <= expected * step_ratio(2 * aim) && h < wanted * method_.least_growth;
  state_.rejected_h = 0;
  return {true, state_.wanted = keep ? h : wanted};
}

/// For the next step, given the size that would just have met this one's allowance.
double StepControl::expected_ideal(double h, double ideal) const {
  if (!(ideal < infinity && state_.last_ideal < infinity)) return ideal;
  // The errors of a method with a history can alternate.
  if (method_.patience > 1) return h == state_.last_h ? std::min(ideal, state_.last_ideal) : ideal;
  // Gustafsson's prediction: an ideal step that is shrinking will go on shrinking.
  return ideal * std::clamp(ideal / state_.last_ideal, 0.5, 1.0);
}

/// A second rejection shows how the error really falls with h, which on rough data is slowly.
Trial StepControl::reject(double h, double excess) {
  double power = method_.order + 1;
  if (state_.rejected_h > h && state_.rejected_excess > 0) {
    const double seen = std::log(state_.rejected_excess / excess) / std::log(state_.rejected_h / h);
    power = std::clamp(seen, 1.0, power);
  }
  const double factor = std::pow(aim / excess, 1 / power);
  state_.rejected_h = h;
  state_.rejected_excess = excess;
  state_.steady_steps = 0;
  return {false, state_.wanted = h * (factor > 0.1 ? factor : 0.1)};
}

Trial StepControl::retreat(double h, double stiffness, Accuracy accuracy) {
  state_.rejected_h = h;
  state_.rejected_excess = 0;
  state_.steady_steps = 0;
  if (state_.stiff) return {false, state_.wanted = h / 3};
  state_.sweep_limit = std::min(state_.sweep_limit, h / 2);
  return {false, state_.wanted = std::max(limit_for_sweeps(h, h, stiffness, accuracy), h / 10)};
}

/// Shortens a step to what sweeps solve best, unless that is so short that Newton's method pays.
double StepControl::limit_for_sweeps(double wanted, double h, double stiffness, Accuracy accuracy) {
  // A mode that diverges can hide below the tolerance for a while, so the limit rises slowly.
  const double limit = std::min(best_contraction / stiffness, 1.1 * state_.sweep_limit);
  const double natural = std::min(natural_step(state_.pace, accuracy), accuracy.span / 4);
  state_.stiff = state_.stiff
                     ? std::max(h, wanted) > 2 * limit || natural > method_.newton_gain * limit
                     : natural > method_.newton_gain * limit;
  if (state_.stiff) {
    state_.sweep_limit = infinity;
    return wanted;
  }
  if (limit < wanted || std::isfinite(state_.sweep_limit)) state_.sweep_limit = limit;
  return std::min(wanted, limit);
}

void StepControl::exchange(Archive& archive) {
  archive.integer("control_steps", state_.steps);
  archive.integer("control_steady_steps", state_.steady_steps);
  archive.integer("control_stiff", state_.stiff);
  archive.integer("control_ripples", state_.ripples);
  archive.number("control_elapsed", state_.elapsed);
  archive.number("control_wanted", state_.wanted);
  archive.number("control_pace", state_.pace);
  archive.number("control_last_h", state_.last_h);
  archive.number("control_last_ideal", state_.last_ideal);
  archive.number("control_sweep_limit", state_.sweep_limit);
  archive.number("control_coming_size", state_.coming_size);
  archive.number("control_coming_time", state_.coming_time);
}

}  // namespace ahat::detail
