#include "runge_kutta_engine.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/subnormals.hpp"

#include "control/constants.hpp"

namespace ahat::detail {

RungeKuttaEngine::RungeKuttaEngine(std::shared_ptr<const Model> model,
                                   const Certificate& certificate, const StepperOptions& options)
    : Engine(applied_to(*model, certificate)),
      step_(std::move(model), certificate, options.solver, work_),
      options_(options),
      fixed_step_checks_(step_, this->certificate(), options.solver, work_),
      held_(step_.model()) {
  if (step_.model().balance_law() != nullptr) quadrature_.emplace(step_.model(), step_.stages());
  if (options.solve_tolerance >= 0 && options.solve_tolerance < 1) return;
  throw InputError(
      "solve_tolerance",
      fmt::format("solve_tolerance = {}: must be at least 0 and below 1", options.solve_tolerance));
}

/// The step. It has error control if there is an accuracy to aim at.
RungeKuttaEngine::Attempt RungeKuttaEngine::attempt(double* u, double t, double h,
                                                    std::optional<Accuracy> accuracy) try {
  const StepControl control = accuracy ? StepControl::controlled : StepControl::fixed;
  const SolveGoal goal = solve_goal(h, accuracy);

  // Predict.
  const StepTerms terms = terms_for(step_.begin(u, t, h), control);
  if (terms.direct == nullptr) step_.predict();

  // Iterate.
  if (const Status status = step_.solve(terms, window(), goal); status != Status::ok)
    return {status, {}};

  // Update.
  if (const Status status = step_.update(); status != Status::ok) return {status, {}};
  const auto mass_drift = goal.tolerance > epsilon ? step_.restore_mass() : std::nullopt;

  // Estimate.
  const Trial trial = accuracy ? control_->judge(h, *accuracy) : Trial{.accepted = true};
  if (!trial.accepted) return {Status::ok, trial};

  // Accept. If anything throws, u stays as it was.
  Findings& findings = run_state().findings;
  if (keeps_balance()) quadrature_->begin();
  accuracy ? control_->account(*accuracy, findings) : fixed_step_checks_.follow_step(findings);
  conclude();
  step_.accept(u);
  if (keeps_balance()) quadrature_->count_until(h / step_.size(), run_state().totals);
  findings.mass_rescaled = findings.mass_rescaled || mass_drift.has_value();
  findings.removed_mass_drift += mass_drift.value_or(0);
  last_control_ = control;
  return {Status::ok, trial};
} catch (...) {
  step_.forget();  // a history may be half updated
  throw;
}

Status RungeKuttaEngine::step(double* u, double t, double h) {
  const FlushSubnormals flush;
  if (std::exchange(at_breakpoint_, false)) step_.forget();
  Status status = Status::ok;
  held_.around(u, window().nearest(t + h), [&] {
    if (!step_.absorb(u, t, h)) status = attempt(u, t, h, {}).status;
    return status == Status::ok;
  });
  return status;
}

Trial RungeKuttaEngine::try_step(double* u, double t, double h, Accuracy accuracy) {
  const FlushSubnormals flush;
  Trial trial;
  held_.around(u, window().nearest(t + h), [&] {
    trial = controlled_attempt(u, t, h, accuracy);
    return trial.accepted;
  });
  return trial;
}

Trial RungeKuttaEngine::controlled_attempt(double* u, double t, double h, Accuracy accuracy) {
  StepController& controller = control_->controller();
  if (step_.absorb(u, t, h)) return {true, controller.wanted()};
  try {
    const auto [status, trial] = attempt(u, t, h, accuracy);
    refusals_ = 0;
    return status == Status::ok ? trial : controller.reject_unsolved(h);
  } catch (const RecoverableError&) {
    if (++refusals_ > ControlConstants::refusal_cap || t + h == t) throw;
    return controller.reject_unsolved(h);
  }
}

double RungeKuttaEngine::first_step(const double* u, double t, Accuracy accuracy) {
  const FlushSubnormals flush;
  set_up_control();
  u = held_.hidden(u);
  const bool jumped = std::exchange(at_breakpoint_, false);
  const bool goes_on = control_->controller().wanted() > 0 && step_.goes_on(u, t);
  if (goes_on && !jumped) return control_->controller().wanted();
  if (!goes_on) control_->reset();
  refusals_ = 0;
  return control_->first_step(u, t, window(), accuracy);
}

SolveGoal RungeKuttaEngine::solve_goal(double h, std::optional<Accuracy> accuracy) const {
  if (!accuracy) return {.tolerance = options_.solve_tolerance, .is_step_fixed = true};
  SolveGoal goal = control_->solve_goal(h, *accuracy);
  if (options_.solve_tolerance > 0)
    goal.tolerance = std::min(goal.tolerance, options_.solve_tolerance);
  return goal;
}

TimeWindow RungeKuttaEngine::window() const {
  return run_state().running ? run_state().window : TimeWindow{};
}

bool RungeKuttaEngine::interpolate(double t, double* u) const {
  if (!step_.interpolate(t, u)) return false;
  held_.write(window().nearest(t), u);
  return true;
}

void RungeKuttaEngine::end_at(double t) {
  if (!keeps_balance()) return;
  quadrature_->count_until((t - step_.time()) / step_.size(), run_state().totals);
}

void RungeKuttaEngine::check_output(double t) {
  if (!run_state().running) return;
  Findings& findings = run_state().findings;
  const bool inside = step_.lies_inside(t);
  if (last_control_ == StepControl::controlled) {
    findings.output_error.worsen(inside ? control_->error_inside() : findings.error, t);
  } else if (inside) {
    const FlushSubnormals flush;
    fixed_step_checks_.check_interpolation(t, findings);
  }
}

Engine::Traits RungeKuttaEngine::traits() const {
  return {.extrapolates = extrapolates(),
          .local_rounding = has_local_rounding(model(), options_.solver)};
}

void RungeKuttaEngine::serialize(Archive& archive, const double* u) {
  run_state().serialize(archive);
  step_.serialize(archive, held_.hidden(u));
  fixed_step_checks_.serialize(archive);
  bool controlled = control_.has_value();
  archive.integer("controlled", controlled);
  if (!controlled) return;
  set_up_control();
  control_->serialize(archive);
}

void RungeKuttaEngine::set_up_control() {
  if (!control_) control_.emplace(step_, certificate(), control_traits(), options_.solver, work_);
}

}  // namespace ahat::detail
