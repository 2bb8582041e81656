#include <algorithm>
#include <stdexcept>
#include <utility>

#include "counterexamples/experiment.hpp"
#include "counterexamples/test_problem.hpp"
#include "run/outcome.hpp"

namespace ahat::detail::cases {
namespace {

constexpr double wanted_accuracy = 1e-11;
constexpr std::int64_t max_reference_steps = 640;

template <class Scalar>
Vector<Scalar> solve_reference(const DiscreteProblem<Scalar>& discrete, double end,
                               std::int64_t steps) {
  static const Integrator damping{.method = radau(8)};
  static const Integrator conserving{.method = gauss(8)};
  const bool dissipative = discrete.problem.problem_class() == ProblemClass::dissipative;
  Vector<Scalar> u = discrete.initial;
  const Outcome outcome = try_integrate(discrete.problem, dissipative ? damping : conserving,
                                        {.end = end, .steps = steps}, u, {});
  if (outcome.failure) throw std::runtime_error("a reference failed: " + outcome.message);
  return u;
}

template <class Scalar>
Vector<Scalar> checked_reference(const DiscreteProblem<Scalar>& discrete, double end,
                                 Experiment& experiment) {
  Vector<Scalar> coarse = solve_reference(discrete, end, 20);
  for (std::int64_t steps = 40;; steps *= 2) {
    Vector<Scalar> fine = solve_reference(discrete, end, steps);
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
struct ReferenceStates {
  double end;
  Vector<Scalar> at_end;
  double stage_time = 0;
  std::optional<Vector<Scalar>> at_stage{};
};

template <class Scalar>
Trial run_trial(const DiscreteProblem<Scalar>& discrete, const Integrator& integrator,
                std::int64_t steps, const ReferenceStates<Scalar>& truth) {
  Trial trial{integrator.method_name(), integrator.name, !integrator.allow_unstable,
              discrete.problem.size(),  steps,           truth.end / static_cast<double>(steps)};
  const auto watch = [&](const Stepper<Scalar>& stepper, const Summary& so_far, const auto& u) {
    if (so_far.steps == 1) trial.growth = u.norm() / discrete.initial.norm();
    if (!truth.at_stage || so_far.steps < steps) return;
    trial.stage_error = relative_error(stepper.interpolate(truth.stage_time), *truth.at_stage);
  };
  Vector<Scalar> u = discrete.initial;
  const Outcome outcome =
      try_integrate(discrete.problem, integrator, {.end = truth.end, .steps = steps}, u, watch);
  trial.status = outcome.status();
  trial.steps_taken = outcome.summary.steps;
  if (!outcome.failure) trial.error = relative_error(u, truth.at_end);
  return trial;
}

template <class Scalar>
void run_trials(Experiment& experiment, const std::vector<Integrator>& integrators,
                const TrialPlan& plan, const DiscreteProblem<Scalar>& discrete) {
  ReferenceStates<Scalar> truth{plan.end, checked_reference(discrete, plan.end, experiment)};
  for (const std::int64_t steps : plan.steps) {
    if (plan.with_stage_error) {
      truth.stage_time = plan.end * (1 - 0.5 / static_cast<double>(steps));
      truth.at_stage = checked_reference(discrete, truth.stage_time, experiment);
    }
    for (const Integrator& integrator : integrators) {
      experiment.trials.push_back(run_trial(discrete, integrator, steps, truth));
    }
  }
}

}  // namespace

void add_trials(Experiment& experiment, const std::vector<Integrator>& integrators,
                const TrialPlan& plan) {
  std::visit([&](const auto& discrete) { run_trials(experiment, integrators, plan, discrete); },
             discretise(plan.test));
}

}  // namespace ahat::detail::cases
