#include "accuracy/converge.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/memory.hpp"

#include "report/case_report.hpp"
#include "run/gate.hpp"
#include "store/run_folder.hpp"
#include "store/write_report.hpp"

namespace ahat {
namespace detail::cases {
namespace {

/// Errors compare states at one time. So all runs end where the one with the most steps meets
/// time.stop_when, if it does.
template <class Scalar>
double end_of_study(const ParsedCase& spec, const Problem<Scalar>& problem, Vector<Scalar> u,
                    std::int64_t steps, const Notifier& notifier) {
  const Schedule schedule{.end = spec.schedule.end, .steps = steps, .stops = spec.schedule.stops};
  const auto show_progress = [&](const auto&, const Summary& so_far, const auto&) {
    notifier.progress("Finding the end", so_far.time / schedule.end);
  };
  const Outcome outcome = spec.settings.with_context([&] {
    return try_integrate(problem, spec.integrator, schedule, u, show_progress,
                         stop_condition<Scalar>(spec));
  });
  if (!outcome.summary.condition_met) return schedule.end;
  if (outcome.summary.time > 0) return outcome.summary.time;
  spec.settings.find("time.stop_when")->reject("holds at t = 0, which leaves nothing to study");
}

template <class Scalar>
Study study_case(ParsedCase& spec, const CaseProblem<Scalar>& equation,
                 const std::vector<std::int64_t>& steps, const ConvergeOptions& options,
                 Notifier& notifier) {
  const Ranks& ranks = spec.space.ranks();
  const double bytes =
      study_memory(static_cast<double>(spec.space.points().total),
                   static_cast<double>(spec.space.domain().size()),
                   model_of(equation.problem)->shape().reals(), spec.integrator, steps.size());
  spec.settings.with_context(
      [&] { require_memory(bytes, "a study of this size", ranks.on_this_machine()); });
  Samples<Scalar> samples = sample(spec, equation);
  if (options.folder && ranks.is_first()) make_folder(*options.folder);

  const auto ground_state =
      find_ground_state(spec, equation.problem, samples.initial,
                        [&](double fraction) { notifier.progress("Ground state", fraction); });
  auto first_warnings = ground_state.value_or(GroundState{}).warnings;
  first_warnings.insert(first_warnings.begin(), spec.warnings.begin(), spec.warnings.end());
  notifier.warn(first_warnings);

  if (spec.stop_when) {
    spec.schedule.end =
        end_of_study(spec, equation.problem, samples.initial, steps.back(), notifier);
    if (samples.exact)
      samples.exact = equation.problem.sample_fields(equation.exact, spec.schedule.end);
  }
  const StudyPlan<Scalar> plan{.problem = equation.problem,
                               .initial = std::move(samples.initial),
                               .end = spec.schedule.end,
                               .integrator = spec.integrator,
                               .steps = steps,
                               .exact = std::move(samples.exact),
                               .progress = options.progress,
                               .stops = spec.schedule.stops,
                               .exact_fields = spec.exact_fields()};
  Study study = spec.settings.with_context([&] { return study_convergence(plan); });
  study.warnings.insert(study.warnings.begin(), first_warnings.begin(), first_warnings.end());
  notifier.warn(study.warnings);
  return study;
}

}  // namespace

std::optional<std::string> fault_of_steps(std::span<const std::int64_t> steps) {
  if (steps.empty()) return "must not be empty";
  for (const std::int64_t count : steps) {
    if (count < 1 || count > max_steps) return fmt::format("each must be from 1 to {}", max_steps);
    if (std::ranges::count(steps, count) > 1) return fmt::format("{} is repeated", count);
  }
  return std::nullopt;
}

StudyResult run_study(const Case& input, std::vector<std::int64_t> steps,
                      const ConvergeOptions& options) {
  if (const auto fault = fault_of_steps(steps)) {
    throw InputError("steps", fmt::format("steps = [{}]: {}", fmt::join(steps, ", "), *fault));
  }
  std::ranges::sort(steps);
  ParsedCase spec = parse_case(input.with("time.steps", steps.front()));
  spec.settings.by_key.erase("time.steps");  // it only stood in for the list
  if (spec.schedule.end == 0)
    spec.settings.find("time.end")->reject("must be positive for a study");

  Notifier notifier({.progress = options.progress, .warning = options.warning});
  const Certificate certificate = pass_gate(spec, notifier);
  const double end = spec.schedule.end;
  try {
    Study study = std::visit(
        [&](const auto& equation) { return study_case(spec, equation, steps, options, notifier); },
        spec.equation);
    const bool ends_at_stop = study.end < end;
    return {std::move(spec), certificate, std::move(study), ends_at_stop};
  } catch (const IntegrationError& error) {  // from the ground state; a study catches its own
    throw WithJson(error, failure_json(spec, certificate, Outcome::of(error)));
  }
}

std::filesystem::path write_study(const StudyResult& result, const std::filesystem::path& folder) {
  std::filesystem::path page = write_report(study_report(result), folder);
  write_file(folder / file_name::summary, study_json(result));
  return page;
}

void require_measurements(const StudyResult& result) {
  if (!result.failed()) return;
  const Outcome& reference = result.study.failed_reference.value();
  throw IntegrationError(reference.failure.value(), reference.summary,
                         "no reference could be computed: " + reference.message);
}

}  // namespace detail::cases

Convergence converge(const Case& input, std::vector<std::int64_t> steps,
                     const ConvergeOptions& options) {
  using namespace detail::cases;
  if (options.folder) require_no_run_in(*options.folder);
  const StudyResult result = run_study(input, std::move(steps), options);
  if (options.folder && result.spec.space.ranks().is_first()) write_study(result, *options.folder);
  require_measurements(result);

  Convergence convergence{.warnings = warnings_of(result.certificate, result.study.warnings),
                          .json = study_json(result),
                          .text = study_text(result)};
  for (const StudyRun& each : result.study.runs) {
    const auto& measured = result.study.main_measurement(each);
    convergence.runs.push_back({each.steps});
    if (measured) convergence.runs.back() = {each.steps, measured->error, measured->order};
  }
  return convergence;
}

}  // namespace ahat
