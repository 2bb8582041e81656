#include "accuracy/reference.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/memory.hpp"
#include "ahat/detail/model.hpp"

namespace ahat::detail::cases {
namespace {

constexpr double loosest_tolerance = 1e-4;
constexpr double last_resort_tolerance = 5e-3;  ///< for rough data, on which a run crawls
constexpr double tightest_tolerance = 1e-14;    ///< the least that error control takes
constexpr double tolerance_ratio = 100;

/// A hundredth of the tolerance takes at most ten times the steps, even at order 2. A refinement
/// that takes far more, and more than a brief run does, is resolving rough data at great cost.
constexpr std::int64_t most_step_growth = 16;
constexpr std::int64_t brief_run = 2000;

/// The same number of stages as the default method has at a tight tolerance.
int reference_stages(double points) { return points > 1e6 ? 3 : 6; }

template <class Scalar>
const Ranks& ranks_of(const Problem<Scalar>& problem) {
  return model_of(problem)->layout().ranks();
}

/// Collocation of high order, with the linear solver of the integrator that it is to judge. It is
/// certified, unless no method can be and the judged one has bypassed the gate.
Integrator reference_integrator(const Integrator& judged, const Model& model, double points) {
  const int stages = reference_stages(points);
  const bool dissipative = model.traits().problem_class == ProblemClass::dissipative;
  return {.method = dissipative ? radau(stages) : gauss(stages),
          .options = {.solver = judged.options.solver},
          .allow_unstable = judged.allow_unstable && model.coverage().obstacle};
}

}  // namespace

double reference_memory(double points, double own_points, int doubles_per_point) {
  constexpr int estimator_stages = 2;  // error control solves for a larger method too
  constexpr int states = 3;            // the initial one, the solution, and its successor
  return run_memory(own_points, doubles_per_point, reference_stages(points) + estimator_stages) +
         states * own_points * doubles_per_point * sizeof(double);
}

template <StateScalar Scalar>
ReferenceSolution<Scalar>::ReferenceSolution(Problem<Scalar> problem, Vector<Scalar> initial,
                                             const Integrator& judged, const Schedule& schedule,
                                             std::int64_t judged_steps, std::string name,
                                             ProgressCallback progress)
    : problem_(std::move(problem)),
      initial_(std::move(initial)),
      integrator_(
          reference_integrator(judged, *model_of(problem_),
                               ranks_of(problem_).sum(static_cast<double>(problem_.size())))),
      schedule_{.end = schedule.end, .max_step = schedule.max_step, .stops = schedule.stops},
      judged_steps_(judged_steps),
      name_(std::move(name)),
      progress_(std::move(progress)),
      state_(initial_) {
  if (schedule.end == 0) return;
  double tolerance = std::clamp(schedule.tolerance.value_or(1) / 10,
                                tolerance_ratio * tightest_tolerance, loosest_tolerance);
  const StepLimit limit{std::max(most_step_growth * judged_steps_, brief_run), true};
  Outcome outcome = solve(tolerance, limit);
  const auto is_cut_short = [&] {
    return !outcome.failure && outcome.summary.time != schedule_.end;
  };
  while (is_cut_short() && tolerance < last_resort_tolerance)
    outcome = solve(tolerance *= 10, limit);
  if (is_cut_short()) {
    outcome.failure = Failure::solver_failed;
    outcome.message = outcome.summary.warnings.front();
  }
  if (!outcome.failure) {
    accuracy_ = std::max(
        tolerance, summary_.estimated_error.value_or(0));  // kept if the next run is cut short
    outcome = solve(tolerance / tolerance_ratio, limit);
    refinable_ = outcome.summary.time == schedule_.end;
  }
  if (outcome.failure) failure_ = std::move(outcome);
}

template <StateScalar Scalar>
bool ReferenceSolution<Scalar>::refine() {
  if (!refinable_) return false;
  const std::int64_t most_steps =
      std::max(most_step_growth * std::max(summary_.steps, judged_steps_), brief_run);
  const bool is_last = tolerance_ < 2 * tightest_tolerance;
  if (is_last) schedule_.max_step = schedule_.end / (2 * static_cast<double>(summary_.steps));
  Outcome outcome = solve(tolerance_ / tolerance_ratio, {most_steps, false});
  const bool refined = outcome.summary.time == schedule_.end;
  refinable_ = refined && !is_last;
  // If this run blows up, the coarser ones that did not are wrong.
  if (outcome.failure == Failure::blow_up) failure_ = std::move(outcome);
  return refined;
}

template <StateScalar Scalar>
Outcome ReferenceSolution<Scalar>::solve(double tolerance, StepLimit limit) {
  tolerance = std::max(tolerance, tightest_tolerance);
  schedule_.tolerance = tolerance;
  const std::string task = fmt::format("{} at tolerance {:.0e}", name_, tolerance);
  Vector<Scalar> u = initial_;
  Stepper<Scalar> stepper = integrator_.make_stepper(problem_);
  Outcome outcome = try_resume(stepper, schedule_, u, {}, [&](const Summary& so_far, double) {
    if (progress_) progress_(task, so_far.time / schedule_.end);
    const bool is_limited = !limit.only_if_crawling || !so_far.warnings.empty();
    return is_limited && so_far.steps >= limit.steps ? Flow::stop : Flow::proceed;
  });
  if (outcome.summary.time != schedule_.end) return outcome;
  accuracy_ = std::max(worst_error(problem_, state_, u), tolerance);
  tolerance_ = tolerance;
  summary_ = outcome.summary;
  state_ = std::move(u);
  return outcome;
}

template class ReferenceSolution<double>;
template class ReferenceSolution<Complex>;

}  // namespace ahat::detail::cases
