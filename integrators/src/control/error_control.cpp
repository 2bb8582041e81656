#include "control/error_control.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "control/constants.hpp"

namespace ahat::detail {

ErrorControl::ErrorControl(CollocationStep& step, const Certificate& certificate,
                           StepController::Method method, LinearSolver choice, Work& work)
    : step_(step),
      layout_(step.model().layout()),
      linear_order_(certificate.method().order()),
      noise_amplification_(ControlConstants::clock_margin * method.noise_amplification),
      work_(work),
      estimator_(step, certificate, choice, work),
      fields_(step.model().shape().components),
      norms_(layout_, fields_),
      scales_(step.model()),
      log_norm_(step.model()),
      controller_(method),
      data_change_(step.model().fields(1, Use::on_demand)) {}

void ErrorControl::reset() {
  estimator_.forget_global();
  is_bounded_ = false;
  scales_.reset();
  controller_.reset();
}

/// A field that is 0, or nearly, has no rate that means anything. Its first attempt only shows
/// how large it is about to be.
double ErrorControl::first_step(const double* u, double t, TimeWindow window, Accuracy accuracy) {
  Stages& stages = step_.stages();
  Fields rhs = step_.model().fields(1);
  step_.look_ahead(u, t, 0, window);
  stages.equations().evaluate_rhs(stages.equations().start(), 0, rhs);
  const PerField speeds = norms_.of(rhs);
  const PerField sizes = norms_.of(step_.start());
  double rate = 0;
  for (int c = 0; c < fields_; ++c) {
    if (const double own = speeds[c] / sizes[c]; std::isfinite(own)) rate = std::max(rate, own);
  }

  double h = std::isfinite(accuracy.span) ? ControlConstants::first_share * accuracy.span : 1;
  h = std::clamp(controller_.natural_step(rate, accuracy), epsilon * h, h);
  step_.look_ahead(u, t, h, window);
  controller_.start(std::min(h, stages.solver().economical_step(h)));
  return controller_.wanted();
}

SolveGoal ErrorControl::solve_goal(double h, Accuracy accuracy) const {
  return {ControlConstants::iteration_share * controller_.local_tolerance(h, accuracy)};
}

Trial ErrorControl::judge(double h, Accuracy accuracy) {
  using Constants = ControlConstants;
  const double local_tolerance = controller_.local_tolerance(h, accuracy);
  reference_tolerance_ = Constants::reference_share * local_tolerance;
  if (estimator_.estimate({reference_tolerance_}) != Status::ok)
    return controller_.reject_unsolved(h);

  const ErrorEstimator::Local& local = estimator_.local();
  scales_.weigh(
      {step_.time(), h, step_.start(), step_.end(), local.end, accuracy.tolerance, local_tolerance},
      [&](const Fields& forcing) { return estimator_.response(forcing); });
  const PerField peaks = scales_.peaks(step_.end());
  const double speed = largest_change(peaks) / h;
  magnification_rate_ = log_norm_.of(step_.stages());
  StepController::ErrorRatios ratios{
      .end = end_error(local.end) / local_tolerance,
      .path = scales_.relative_inside(local.path, accuracy.tolerance) /
              (Constants::path_limit * accuracy.tolerance),
      .growth = growth_ratio(),
      .noise = (Constants::iteration_margin * estimator_.noise() + Constants::estimate_rounding) /
               local_tolerance};
  discount_harmless_error(ratios, speed, local_tolerance, accuracy.tolerance);
  if (ratios.are_met()) {
    const double resolved =
        step_.stages().resolving_step(FieldScales::negligible_changes(peaks, accuracy.tolerance));
    if (resolved < step_.size()) ratios.hidden = step_.size() / resolved;
  }

  StageSolver& solver = step_.stages().solver();
  const double natural = controller_.natural_step(speed, accuracy);
  Trial trial = controller_.judge(
      h, ratios,
      {solver.costly_to_factor() ? Constants::least_costly_growth : Constants::least_growth,
       solver.economical_step(std::min(natural, accuracy.span))});
  // A real solution may have an offset, so data that drive it can be fast while it hardly moves.
  const Model::Traits traits = step_.model().traits();
  const bool driven =
      step_.model().shape().parts == 1 && traits.time_dependence != TimeDependence::none;
  trial.motion = driven ? 1 : h / natural;
  return trial;
}

/// The fastest growth over its limit, or 0 if that is below a half.
double ErrorControl::growth_ratio() {
  Stages& stages = step_.stages();
  const double limit = ControlConstants::growth_limit / stages.equations().effective_step();
  return magnification_rate_ > limit / 2 ? stages.fastest_growth(limit) / limit : 0;
}

/// Two parts of the error at the end of a step do not count against the local tolerance: what the
/// rounding of t causes, and what does not add up over a run. Each is measured only if it can help.
void ErrorControl::discount_harmless_error(StepController::ErrorRatios& ratios, double speed,
                                           double local_tolerance, double tolerance) {
  const auto can_help = [&] { return ratios.path <= 1 && controller_.is_limited_by_end(ratios); };
  if (!can_help()) return;
  const double attainable = std::clamp(clock_noise(speed, local_tolerance), local_tolerance,
                                       std::max(tolerance, local_tolerance));
  ratios.end /= attainable / local_tolerance;
  // An error that the iterations may have left is as smooth as the solution.
  if (!can_help() || ratios.end < std::min(ratios.noise, ControlConstants::safety_factor)) return;
  ratios.end =
      std::min(ratios.end, end_error(accumulating_error(tolerance / local_tolerance)) / attainable);
}

/// The relative error of the step's end, if its norms without a jump are these.
double ErrorControl::end_error(const PerField& of_end) const {
  PerField errors = estimator_.local().jump;
  for (int c = 0; c < fields_; ++c) errors[c] += of_end[c];
  return scales_.relative(errors);
}

/// The data are taken at times that are rounded by ε t. That moves the end of a step by ε t times
/// their change over it, and by no more than the solution moves in that time. No step can be more
/// accurate, and in a narrow pulse late in a run this is more than the local tolerance.
double ErrorControl::clock_noise(double speed, double negligible) {
  if (step_.model().traits().time_dependence == TimeDependence::none) return 0;
  const StepStart& start = step_.stages().equations().start();
  const double jitter = noise_amplification_ * epsilon * std::abs(start.t);
  const double by_motion = jitter * speed;
  if (by_motion <= negligible) return by_motion;

  TermEvaluator& term = *step_.stages().true_terms().start;
  const Fields& u = step_.start();
  layout_.clear(data_change_);
  for (const double c : {0.0, 1.0}) {
    term.set_times(std::array{start.time(c)});
    term.prepare(u, nullptr);
    layout_.for_each_tile([&](std::size_t tile) {
      Scratch scratch;
      const Tile g = scratch.tile(u.shape(), 1);
      term.evaluate(tile, u[tile], zero_tile(u.shape(), 1), g);
      term.add_source(tile, g);
      layout_.clear_padding(tile, g);
      add(2 * c - 1, g, data_change_[tile]);
    });
  }
  return std::min(by_motion, jitter * scales_.relative(norms_.of(data_change_)));
}

PerField ErrorControl::accumulating_error(double steps) {
  if (!low_pass_) low_pass_.emplace(step_.model(), linear_order_, work_);
  Stages& stages = step_.stages();
  return low_pass_->norms(estimator_.end_error(), stages.equations(), *stages.true_terms().start,
                          steps);
}

/// Relative and in the maximum norm, so that a single point that ignites counts as motion.
double ErrorControl::largest_change(const PerField& peaks) const {
  double change = 0;
  for (int c = 0; c < fields_; ++c) {
    change = std::max(change, field_peak(layout_, c, step_.end(), step_.start()) / peaks[c]);
  }
  return change;
}

/// The forecast takes the rest of the run to be like this step. The relative error r then has r′ ≤
/// (μ + decay) r + local/h.
bool ErrorControl::is_bound_enough(Accuracy accuracy) const {
  const double h = step_.size();
  const double left = controller_.time_left(accuracy);
  if (!is_bounded_ && h + left < ControlConstants::least_bounded_share * accuracy.span)
    return false;
  const double rate = magnification_rate_ + scales_.decay_rate();
  const double steps =
      rate > 0 ? std::expm1(rate * (h + left)) / std::expm1(rate * h) : 1 + left / h;
  const double forecast = std::exp(rate * (h + left)) * scales_.relative(estimator_.global()) +
                          steps * scales_.relative(estimator_.local().end);
  return forecast <= ControlConstants::bound_limit * accuracy.tolerance;
}

void ErrorControl::account(Accuracy accuracy, Findings& findings) {
  using Constants = ControlConstants;
  PerField inside = estimator_.global();
  is_bounded_ = is_bound_enough(accuracy);
  if (is_bounded_) {
    estimator_.propagate_bound(std::exp(magnification_rate_ * step_.size()));
  } else {
    estimator_.propagate(
        scales_, Constants::disturbance * accuracy.tolerance,
        {.tolerance = reference_tolerance_, .least_iterations = Constants::propagation_iterations});
  }
  for (int c = 0; c < fields_; ++c) {
    inside[c] = std::max(inside[c], estimator_.global()[c]) + estimator_.local().path[c];
  }

  scales_.accept();
  findings.error = std::max(scales_.reported(estimator_.global(), accuracy.tolerance), epsilon);
  error_inside_ = scales_.reported(inside, accuracy.tolerance);
  if (findings.error < Constants::lost) {
    findings.accuracy_lost = {};
  } else if (!findings.accuracy_lost) {
    findings.accuracy_lost.worsen(findings.error, step_.time() + step_.size());
  }
}

void ErrorControl::serialize(Archive& archive) {
  estimator_.serialize(archive);
  archive.integer("global_error_is_bound", is_bounded_);
  scales_.serialize(archive);
  controller_.serialize(archive);
}

}  // namespace ahat::detail
