#include "splitting/companion_control.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "control/constants.hpp"
#include "splitting/constants.hpp"

namespace ahat::detail {
namespace {

double trusted_contrast(double measured) {
  using Constants = SplittingConstants;
  return std::clamp(measured / Constants::contrast_margin, Constants::least_contrast,
                    Constants::most_contrast);
}

/// Adds noise of about this l2 norm to one field. It is a quadratic Weyl sequence in the number of
/// the unknown, and so does not depend on the threads or the ranks.
void add_noise(const Layout& layout, int field, double norm, Fields& u) {
  constexpr std::uint64_t golden_fraction = 0x9E3779B97F4A7C15;
  const LocalRange points = layout.local_range();
  const double amplitude = norm * std::sqrt(12 / static_cast<double>(points.total));
  layout.for_each_tile([&](std::size_t tile) {
    double* const values = u[tile].component(0, field).re;
    for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
      const std::uint64_t n = field * points.total + points.first + layout.point(tile, j);
      values[j] += amplitude * (0x1p-64 * static_cast<double>(n * n * golden_fraction) - 0.5);
    }
  });
}

}  // namespace

CompanionControl::CompanionControl(SplittingStep& step, int order)
    : step_(step),
      order_(order),
      controller_({.order = order,
                   .stages = order,
                   .least_equal_steps = 1,
                   .most_growth = SplittingConstants::most_growth}),
      scales_(step.model()),
      companion_(step.model().fields(1)),
      next_companion_(step.model().fields(1)) {}

void CompanionControl::reset() {
  state_ = {};
  scales_.reset();
  controller_.reset();
}

double CompanionControl::first_step(Accuracy accuracy) {
  using Constants = SplittingConstants;
  const double span = std::isfinite(accuracy.span) ? accuracy.span : 1;
  const double scale = std::min<double>(order_, Constants::reach) / commutator_rate(span);
  // The error (h/scale)^(order + 1) is to be the share h/span of the tolerance.
  const double h = scale * std::pow(accuracy.tolerance * scale / span, 1.0 / order_);
  const double unless_stiff =
      Constants::stiffness_limit / step_.composition().pointwise().stiffness();
  state_.local_step = 0;
  controller_.start(std::max(std::min({span / 2, h, unless_stiff}), epsilon * span));
  return controller_.wanted();
}

/// The ω for which Strang's method errs by (ωh)³ in a short step of h. It is 0 if the flows
/// commute, and also if no step has a small relative error, as when the solution rises from
/// nothing.
double CompanionControl::commutator_rate(double span) {
  using Constants = SplittingConstants;
  constexpr double factor = 30;  // which changes the error by less than the width of its range
  constexpr int most_tries = 6;
  const Certificate strang = certify(splitting_method("strang"), ProblemClass::dissipative);
  const double size = step_.model().layout().norm2(step_.start());
  Composition& composition = step_.composition();
  Fields once = step_.model().fields(1, Use::on_demand);
  Fields& twice = next_companion_;
  StepInterval probe = step_.interval();
  probe.h = std::min(span / (factor * factor), probe.window.latest - probe.t);
  for (int tries = 0; tries < most_tries && size > 0; ++tries) {
    const auto advance = [&](int steps, Fields& to) {
      return composition.advance(strang, probe, steps, step_.start(), to, step_.work()) ==
             Status::ok;
    };
    const bool ok = advance(1, once) && advance(2, twice);
    const double error = ok ? joint_norm(composition.distances(once, twice)) / size : 1;
    const bool is_short = error < Constants::least_probe_error && probe.h < span / 2;
    if (error <= Constants::most_probe_error && !is_short) return std::cbrt(error) / probe.h;
    probe.h *= is_short ? factor : 1 / factor;
  }
  return 0;
}

Trial CompanionControl::judge(Accuracy accuracy) {
  using Constants = SplittingConstants;
  const auto [t, h, window] = step_.interval();
  Composition& composition = step_.composition();
  const bool follows = step_.repeat(1, state_.distance > 0 ? companion_ : step_.start(),
                                    next_companion_) == Status::ok;
  apart_ = follows ? composition.distances(next_companion_, step_.end()) : infinite_distances();
  weigh_fields(accuracy);
  distance_ = scales_.relative(apart_);

  local_ = local_distance(local_limit(h, accuracy), doubts_contrast(accuracy));
  if (wants_contrast(local_ / local_limit(h, accuracy), accuracy)) measure_contrast();
  const double limit = local_limit(h, accuracy);
  StepController::ErrorRatios ratios{.end = local_ / limit,
                                     .growth = step_.stiffness() / Constants::stiffness_limit,
                                     .noise = rounding() / limit};
  if (ratios.are_met() && step_.model().traits().may_be_sharp) {
    const PerField negligible =
        FieldScales::negligible_changes(scales_.peaks(step_.end()), accuracy.tolerance);
    const double resolved =
        composition.pointwise().resolving_step(step_.start(), step_.end(), t, h, negligible);
    if (resolved < h) ratios.hidden = h / resolved;
  }

  Trial trial = controller_.judge(h, ratios, {ControlConstants::least_growth});
  const double speed = scales_.relative(composition.distances(step_.start(), step_.end())) / h;
  trial.motion = h / controller_.natural_step(speed, accuracy);
  return trial;
}

/// The noise that one field feeds into another is that of the companion's seed and of the drift,
/// which is more than the last bits that the scales try.
void CompanionControl::weigh_fields(Accuracy accuracy) {
  const StepInterval& interval = step_.interval();
  const double noise = SplittingConstants::seed_over_rounding * rounding() + state_.drift;
  scales_.weigh({interval.t, interval.h, step_.start(), step_.end(), apart_, accuracy.tolerance,
                 controller_.local_tolerance(interval.h, accuracy)},
                [&](const Fields& forcing) {
                  PerField change = step_.composition().norms_of(forcing);
                  for (double& norm : change)
                    norm *= interval.h * noise / ControlConstants::probe_jitter;
                  return change;
                });
}

double CompanionControl::distance_from(int steps, const Fields& from) {
  return scales_.relative(step_.distances_from(steps, from));
}

/// A local distance that does not show in the global one is harmless, so a prediction is enough
/// while that rises slowly.
double CompanionControl::local_distance(double limit, bool must_measure) {
  using Constants = SplittingConstants;
  const double h = step_.interval().h;
  const double rise = distance_ - state_.distance;
  if (!must_measure && state_.distance > 0 && state_.local_step > 0) {
    const double predicted = state_.local * std::pow(h / state_.local_step, order_ + 1);
    const double unexplained = rise - 2 * state_.magnification * h * state_.distance;
    const bool is_fresh = state_.since_local < Constants::local_interval &&
                          h < Constants::most_growth / 2 * state_.local_step;
    if (is_fresh && predicted <= limit && unexplained <= limit) {
      return std::max(predicted, unexplained);
    }
  }
  state_.local_step = h;
  state_.since_local = 0;
  state_.magnification = 0;
  if (state_.distance == 0) return state_.local = distance_;
  state_.local = distance_from(1, step_.start());
  if (!std::isfinite(rise) || rise <= state_.local + limit / 2) return state_.local;

  // Either the equation magnifies the distance, or the companion resonates with its longer steps.
  const double magnified = distance_from(own_steps, companion_) - state_.distance;
  if (!std::isfinite(magnified)) return state_.local;
  state_.magnification = std::max(magnified, 0.0) / (h * state_.distance);
  return std::max(state_.local, rise - 2 * std::max(magnified, 0.0));
}

bool CompanionControl::doubts_contrast(Accuracy accuracy) const {
  using Constants = SplittingConstants;
  return distance_ < Constants::lost_distance &&
         distance_ > std::max(Constants::harmless_distance * accuracy.tolerance,
                              Constants::unchecked_growth * state_.checked);
}

/// The first measurement is also made for the longer steps that it allows.
bool CompanionControl::wants_contrast(double ratio, Accuracy accuracy) const {
  using Constants = SplittingConstants;
  if (state_.since_local > 0 || local_ < 4 * rounding()) return false;
  if (ratio <= 1 && doubts_contrast(accuracy)) return true;
  const bool may_pass = ratio * contrast() <= trusted_contrast(std::exp2(order_) - 1);
  const bool is_long = accuracy.span > Constants::steps_worth_measuring * step_.interval().h;
  return state_.contrast == 0 && may_pass && ratio > (is_long ? Constants::typical_ratio : 1);
}

/// At the order p, each halving of the step divides the distance by 2^p. The contrast is 2^p − 1.
void CompanionControl::measure_contrast() {
  const double finer = distance_from(2 * own_steps, step_.start());
  const double measured = trusted_contrast(std::min(state_.local / finer, std::exp2(order_)) - 1);
  state_.contrast = state_.contrast > 0 ? std::min(state_.contrast, measured) : measured;
  state_.checked = distance_;
}

double CompanionControl::contrast() const {
  if (state_.contrast > 0) return state_.contrast;
  return std::min(trusted_contrast(std::exp2(order_) - 1), SplittingConstants::assumed_contrast);
}

/// Errors cancel from step to step, or die out, and the limit allows for as much of that as the run
/// has shown. An early error of a wave shifts its frequencies for good, so waves get neither the
/// larger share of a transient nor an unbounded allowance.
double CompanionControl::local_limit(double h, Accuracy accuracy) const {
  using Constants = SplittingConstants;
  accuracy.tolerance = std::min(accuracy.tolerance, Constants::loosest_tolerance);
  const double whole = contrast() * accuracy.tolerance;
  const bool is_damped = !step_.model().traits().oscillates;
  const double share = is_damped ? controller_.local_tolerance(h, accuracy) / accuracy.tolerance
                                 : controller_.share_of_run(h, accuracy);
  const double most =
      is_damped && state_.distance < whole ? HUGE_VAL : Constants::most_cancellation;
  const double cancellation =
      state_.distance > 0 && !state_.lost
          ? std::clamp(state_.sum_of_local / state_.distance, Constants::least_cancellation, most)
          : 1;
  return std::max(Constants::limit_over_share * whole * std::min(share * cancellation, 1.0),
                  2 * rounding());
}

/// The most that a controlled step and its companion can have.
double CompanionControl::rounding() const {
  const int substeps = (own_steps + 1) * step_.certificate().splitting().value().stages();
  return std::max(substeps * SplittingConstants::substep_rounding, ControlConstants::least_error);
}

/// If the companion's errors cancel, what is left may be of a lower order, which the solution has
/// too. The distance itself and the sum of the local errors both bound that.
PerField CompanionControl::global_errors() const {
  const double uncancelled = state_.sum_of_local / SplittingConstants::most_cancellation;
  PerField errors{};
  for (int c = 0; c < step_.model().shape().components; ++c) {
    const double size = scales_.size(c);
    const double bound = std::min(apart_[c] / 2, size * uncancelled / contrast());
    errors[c] = state_.lost ? size : std::max(apart_[c] / contrast(), bound) + size * state_.drift;
  }
  return errors;
}

/// The companion has not left a field that is only passing through zero, whose size in the report
/// is its amplitude.
void CompanionControl::account(Accuracy accuracy, Findings& findings) {
  const double before = findings.error;
  scales_.accept();
  const bool follows =
      std::min(distance_, scales_.reported(apart_, HUGE_VAL)) < SplittingConstants::lost_distance;
  std::swap(companion_, next_companion_);
  if (state_.distance == 0 && distance_ > 0) {
    const double seed =
        std::min(SplittingConstants::seed_over_rounding * rounding(), accuracy.tolerance);
    for (int c = 0; c < step_.model().shape().components; ++c) {
      if (step_.end_norms()[c] == 0) continue;
      add_noise(step_.model().layout(), c, seed * scales_.size(c), companion_);
    }
  }
  state_.distance = follows ? distance_ : 0;
  state_.lost = state_.lost || !follows;
  state_.sum_of_local += local_;
  ++state_.since_local;

  state_.drift += own_steps * step_.certificate().splitting().value().stages() *
                  SplittingConstants::substep_drift;
  findings.error = scales_.reported(global_errors(), accuracy.tolerance);
  error_inside_ = std::max(before, findings.error);
  if (findings.error < ControlConstants::lost) {
    findings.accuracy_lost = {};
  } else if (!findings.accuracy_lost) {
    findings.accuracy_lost.worsen(findings.error, step_.interval().t + step_.interval().h);
  }
}

void CompanionControl::serialize(Archive& archive) {
  archive.number("companion_distance", state_.distance);
  archive.number("companion_sum_of_local", state_.sum_of_local);
  archive.number("companion_drift", state_.drift);
  archive.number("companion_local", state_.local);
  archive.number("companion_local_step", state_.local_step);
  archive.number("companion_magnification", state_.magnification);
  archive.number("companion_contrast", state_.contrast);
  archive.integer("companion_since_local", state_.since_local);
  archive.number("companion_checked", state_.checked);
  archive.integer("companion_lost", state_.lost);
  if (state_.distance > 0) archive.fields("companion", step_.model().layout(), companion_);
  scales_.serialize(archive);
  controller_.serialize(archive);
}

}  // namespace ahat::detail
