#include "counterexamples/laboratory.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "counterexamples/specimen.hpp"
#include "run/outcome.hpp"

namespace ahat::app {
namespace {

constexpr double wanted_accuracy = 1e-11;
constexpr std::int64_t max_reference_steps = 640;

template <class Scalar>
Vector<Scalar> solve_reference(const InitialValueProblem<Scalar>& posed, double end,
                               std::int64_t steps) {
  static const Scheme damping{.method = radau(8)};
  static const Scheme conserving{.method = gauss(8)};
  const bool dissipative = posed.problem.problem_class() == ProblemClass::dissipative;
  Vector<Scalar> u = posed.initial;
  const Outcome outcome = attempt(posed.problem, dissipative ? damping : conserving,
                                  {.end = end, .steps = steps}, u, {});
  if (outcome.failure) throw std::runtime_error("a reference failed: " + outcome.message);
  return u;
}

template <class Scalar>
Vector<Scalar> checked_reference(const InitialValueProblem<Scalar>& posed, double end,
                                 Experiment& experiment) {
  Vector<Scalar> coarse = solve_reference(posed, end, 20);
  for (std::int64_t steps = 40;; steps *= 2) {
    Vector<Scalar> fine = solve_reference(posed, end, steps);
    const double accuracy = relative_error(coarse, fine);
    if (accuracy <= wanted_accuracy || steps >= max_reference_steps) {
      experiment.reference_accuracy = std::max(experiment.reference_accuracy, accuracy);
      return fine;
    }
    coarse = std::move(fine);
  }
}

/// The exact solution at the end and, if a stage is to be measured, at its time.
template <class Scalar>
struct Truth {
  double end;
  Vector<Scalar> at_end;
  double stage_time = 0;
  std::optional<Vector<Scalar>> at_stage{};
};

template <class Scalar>
Trial run_trial(const InitialValueProblem<Scalar>& posed, const Scheme& scheme, std::int64_t steps,
                const Truth<Scalar>& truth) {
  Trial trial{scheme.method.name(),
              scheme.integrator,
              !scheme.allow_unstable,
              posed.problem.size(),
              steps,
              truth.end / static_cast<double>(steps)};
  const auto watch = [&](const Stepper<Scalar>& stepper, const Summary& so_far, const auto&) {
    if (!truth.at_stage || so_far.steps < steps) return;
    trial.stage_error = relative_error(stepper.interpolate(truth.stage_time), *truth.at_stage);
  };
  Vector<Scalar> u = posed.initial;
  const Outcome outcome =
      attempt(posed.problem, scheme, {.end = truth.end, .steps = steps}, u, watch);
  trial.status = outcome.status();
  trial.steps_taken = outcome.summary.steps;
  if (!outcome.failure) trial.error = relative_error(u, truth.at_end);
  return trial;
}

template <class Scalar>
void run_trials(Experiment& experiment, const std::vector<Scheme>& schemes, const TrialPlan& plan,
                const InitialValueProblem<Scalar>& posed) {
  Truth<Scalar> truth{plan.end, checked_reference(posed, plan.end, experiment)};
  for (const std::int64_t steps : plan.steps) {
    if (plan.with_stage_error) {
      truth.stage_time = plan.end * (1 - 0.5 / static_cast<double>(steps));
      truth.at_stage = checked_reference(posed, truth.stage_time, experiment);
    }
    for (const Scheme& scheme : schemes) {
      experiment.trials.push_back(run_trial(posed, scheme, steps, truth));
    }
  }
}

}  // namespace

void add_trials(Experiment& experiment, const std::vector<Scheme>& schemes, const TrialPlan& plan) {
  std::visit([&](const auto& posed) { run_trials(experiment, schemes, plan, posed); },
             pose(plan.specimen));
}

}  // namespace ahat::app
