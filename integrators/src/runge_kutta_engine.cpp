#include "runge_kutta_engine.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "ahat/detail/subnormals.hpp"

namespace ahat::detail {
namespace {

// The parts of a step's allowance that its iteration and its companion's may leave.
constexpr double solve_share = 0.03;
constexpr double estimate_share = 0.07;

/// In a row. Each at least halves the step.
constexpr int most_setbacks = 30;

}  // namespace

RungeKuttaEngine::RungeKuttaEngine(std::shared_ptr<const Model> model,
                                   const Certificate& certificate, const StepperOptions& options)
    : Engine(certificate),
      step_(std::move(model), certificate, work_),
      solve_tolerance_(options.solve_tolerance) {
  if (solve_tolerance_ >= 0 && solve_tolerance_ < 1) return;
  throw InputError(
      "solve_tolerance",
      fmt::format("solve_tolerance = {}: must be at least 0 and below 1", solve_tolerance_));
}

std::optional<Failure> RungeKuttaEngine::step(double* u, double t, double h) {
  const FlushSubnormals flush;
  if (step_.absorb(u, t, h)) return {};
  const auto failure = attempt(u, t, h, Pacing::fixed, {solve_tolerance_, Effort::continuation});
  if (!failure) accept(u);
  return failure;
}

double RungeKuttaEngine::first_step(const double* u, double t, Accuracy accuracy) {
  const FlushSubnormals flush;
  set_up_control();
  if (control_->wanted() > 0 && step_.goes_on(u, t)) return control_->wanted();
  setbacks_ = 0;
  step_.begin(u, t, 1);
  const double pace = estimator_->initial_pace();
  step_.forget();
  return control_->restart(pace, accuracy);
}

Trial RungeKuttaEngine::try_step(double* u, double t, double h, Accuracy accuracy) {
  const FlushSubnormals flush;
  if (step_.absorb(u, t, h)) return {true, control_->wanted()};
  try {
    const Trial trial = controlled_step(u, t, h, accuracy);
    setbacks_ = 0;
    return trial;
  } catch (const Setback&) {
    if (++setbacks_ > most_setbacks || h < 1e-12 * std::abs(t)) throw;
    return control_->retreat(h, step_.stages().solver().stiffness(), accuracy);
  }
}

Trial RungeKuttaEngine::controlled_step(double* u, double t, double h, Accuracy accuracy) {
  const double allowance = control_->allowance(h, accuracy);
  const double tolerance =
      std::min(solve_share * allowance, solve_tolerance_ > 0 ? solve_tolerance_ : 1);
  std::optional<double> error;
  if (!attempt(u, t, h, Pacing::controlled, {tolerance, control_->effort()})) {
    error = estimator_->estimate({estimate_share * allowance, control_->effort()});
  }
  Stages& stages = step_.stages();
  if (!error) return control_->retreat(h, stages.solver().stiffness(), accuracy);

  const Layout& layout = step_.model().layout();
  const Trial trial = control_->judge({.t = t,
                                       .h = h,
                                       .error = *error,
                                       .start_size = layout.norm2(step_.start()),
                                       .end_size = layout.norm2(step_.end()),
                                       .noise = estimator_->noise(),
                                       .pace = step_.pace(),
                                       .stiffness = stages.solver().stiffness()},
                                      accuracy, [&] { return estimator_->resolved_part(); });
  if (trial.accepted) accept(u);
  return trial;
}

void RungeKuttaEngine::exchange(Archive& archive, const double* u) {
  step_.exchange(archive, u);
  bool controlled = control_.has_value();
  archive.integer("controlled", controlled);
  if (!controlled) return;
  set_up_control();
  estimator_->exchange(archive);
  control_->exchange(archive);
}

void RungeKuttaEngine::set_up_control() {
  if (control_) return;
  StepControl::Method method = traits();
  method.least_growth = step_.stages().equations().decoupled().costly_to_factor() ? 1.5 : 1.1;
  // On an oscillating term, GMRES needs iterations in proportion to the step.
  const bool slow = step_.start().parts() == 2 && !step_.stages().solver().has_direct_newton();
  method.newton_gain = slow ? 100 : 10;
  estimator_.emplace(step_, certificate(), work_);
  control_.emplace(method);
}

std::optional<Failure> RungeKuttaEngine::attempt(const double* u, double t, double h, Pacing pacing,
                                                 SolveGoal goal) {
  try {
    return step_.solve(terms_for(step_.begin(u, t, h), pacing), goal);
  } catch (...) {
    step_.forget();  // a history may be half updated
    throw;
  }
}

void RungeKuttaEngine::accept(double* u) {
  conclude();  // if it throws, u stays as it was
  step_.accept(u);
}

}  // namespace ahat::detail
