#include "run/simulation.hpp"

#include <utility>

#include <fmt/format.h>

#include "accuracy/check.hpp"

namespace ahat::detail::cases {

template <StateScalar Scalar>
RunResult Simulation<Scalar>::run(Output<Scalar>& output, bool check) {
  const Start start = output.load();
  if (start == Start::anew) find_start();
  if (outcome.summary.steps == 0) {
    recorder.start_from(u);
    if (spec.stop_when && !outcome.failure && stop_condition<Scalar>(spec)(0, u) > 0) end_here();
  }

  const bool unfinished = start != Start::finished;
  if (unfinished) {
    notifier.stoppable(true);
    if (ground_state) notifier.warn(ground_state->warnings);
    const bool has_steps = !outcome.failure && outcome.summary.time != spec.schedule.end;
    has_steps ? take_steps(output) : open(output, nullptr);
    output.flush();
  }
  RunResult ended = result();
  notifier.warn(ended.warnings());

  std::optional<std::string> stopped_by = outcome.stopped_by;
  if (unfinished) {
    output.finish(ended);
    if (check && !stopped_by) stopped_by = notifier.stop_request(spec.space.ranks());
    notifier.stoppable(false);
  }
  if (check) {
    ended.check = measure_errors(stopped_by);
    notifier.warn(ended.warnings());
    output.after_check(ended);
  }
  return ended;
}

template <StateScalar Scalar>
void Simulation<Scalar>::end_here() {
  outcome.summary.condition_met = true;
  spec.schedule.end = outcome.summary.time;
  schedule.end_at(spec.schedule.end);
  if (exact) exact = equation.problem.sample_fields(equation.exact, spec.schedule.end);
}

template <StateScalar Scalar>
void Simulation<Scalar>::find_start() {
  try {
    ground_state = find_ground_state(spec, equation.problem, u, [&](double fraction) {
      notifier.progress("Ground state", fraction);
    });
  } catch (const IntegrationError& error) {
    outcome = Outcome::of(error);
  }
}

template <StateScalar Scalar>
void Simulation<Scalar>::open(Output<Scalar>& output, Stepper<Scalar>* stepper) {
  output.open(stepper);
  if (outcome.summary.steps > 0) return;
  recorder.take_first_snapshot(u, output);
  output.flush();
}

template <StateScalar Scalar>
void Simulation<Scalar>::take_steps(Output<Scalar>& output) {
  Stepper<Scalar> stepper = spec.settings.with_context([&] {
    return make_timed_stepper(equation.problem, spec.integrator, spec.schedule, outcome.seconds);
  });
  open(output, &stepper);

  Outcome begun = outcome;
  begun.initial_peak = recorder.at_start().maximum;
  const double end = spec.schedule.end;
  std::optional<std::string> stopped_by;
  const auto after_step = [&](const Summary& so_far, double seconds) {
    notifier.progress("Stepping", so_far.time / end);
    notifier.warn(so_far.warnings);
    recorder.add_step(stepper, so_far, u, output);
    if (so_far.time == end || so_far.condition_met) return Flow::proceed;
    stopped_by = notifier.stop_request(spec.space.ranks());
    if (stopped_by) return Flow::stop;
    output.after_step(stepper, so_far, seconds);
    return Flow::proceed;
  };
  outcome = try_resume(stepper, spec.schedule, u, begun, after_step, stop_condition<Scalar>(spec));
  if (outcome.summary.condition_met) end_here();

  if (const petsc::Counts* counts = spec.space.petsc_counts();
      outcome.failure == Failure::solver_failed && counts != nullptr && counts->failures > 0) {
    outcome.message += fmt::format(". PETSc has failed on {} of {} linear systems, last with {}",
                                   counts->failures, counts->solves, counts->last_failure);
  }
  if (stopped_by) {
    outcome.stopped_by = stopped_by;
    outcome.message = fmt::format("stopped by {} at t = {:.9g}, after {} steps", *stopped_by,
                                  outcome.summary.time, outcome.summary.steps);
  }
  // This follows the time loop, because only then are all the warnings known.
  if (!outcome.failure) output.after_last_step(stepper);
}

template <StateScalar Scalar>
RunResult Simulation<Scalar>::result() const {
  std::optional<double> error;
  if (exact && outcome.reached_end()) {
    error = worst_error(equation.problem, u, *exact, spec.exact_fields());
  }
  return {spec, certificate, ground_state, outcome, recorder.history(outcome.summary.time, u),
          error};
}

template <StateScalar Scalar>
CheckResult Simulation<Scalar>::measure_errors(const std::optional<std::string>& stopped_by) const {
  if (outcome.failure) return skipped_check("the run failed");
  if (stopped_by) {
    return skipped_check((stopped_by->starts_with("SIG") ? "a signal" : *stopped_by) +
                         " stopped the run");
  }
  return check_errors(spec, u, outcome.summary.steps,
                      [&](std::string_view task, double done) { notifier.progress(task, done); });
}

template struct Simulation<double>;
template struct Simulation<Complex>;

}  // namespace ahat::detail::cases
