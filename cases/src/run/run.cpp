#include "ahat/run.hpp"

#include <fmt/format.h>

#include "ahat/detail/splitting_choice.hpp"

#include "formats/read_file.hpp"
#include "report/case_report.hpp"
#include "run/gate.hpp"
#include "run/simulation.hpp"
#include "store/file_names.hpp"

namespace ahat {
namespace detail::cases {

/// Lets run() reach the part of a Sink that is not public.
class SinkAccess {
 public:
  static void validate(const Sink& sink, const Settings& settings) { sink.validate(settings); }

  template <StateScalar Scalar>
  static RunResult run(Sink& sink, ParsedCase& spec, const CaseProblem<Scalar>& equation,
                       const Certificate& certificate, Notifier& notifier, bool check) {
    Samples<Scalar> samples = sample(spec, equation);
    Simulation<Scalar> simulation{spec,
                                  equation,
                                  certificate,
                                  notifier,
                                  std::move(samples.initial),
                                  std::move(samples.exact)};
    return simulation.run(*sink.open(simulation), check);
  }
};

Certificate pass_gate(const ParsedCase& spec, Notifier& notifier) {
  std::optional<Certificate> certificate;
  try {
    certificate =
        applied_to(model_in(spec.equation), spec.integrator.certify(spec.problem_class()));
  } catch (const StabilityError& error) {
    const std::string message = fmt::format(
        "{}\nTo run it all the same, with no guarantee, add --allow-unstable.", error.what());
    throw WithJson(StabilityError(message, error.required(), error.failed(), error.alternative()),
                   refusal_json(spec, error));
  }
  notifier.warn(warnings_of(*certificate, spec.warnings));
  return *certificate;
}

namespace {

Result result_of(const RunResult& run) {
  Result result{.summary = run.outcome.summary,
                .stopped_by = run.outcome.stopped_by,
                .message = run.outcome.message,
                .warnings = warnings_of(run.certificate, run.warnings()),
                .ground_state = run.ground_state,
                .error = run.error,
                .check = run.check,
                .json = summary_json(run),
                .text = summary_text(run)};
  result.summary.certified = run.certificate.certified();
  for (std::size_t k = 0; k < run.spec.observables.size() && run.outcome.reached_end(); ++k) {
    result.observables[run.spec.observables[k].name] =
        run.history.diagnostics.back().observables[k];
  }
  return result;
}

void suggest_faster_method(const ParsedCase& spec, const Notifier& notifier) {
  if (spec.integrator.splitting || !spec.schedule.tolerance || spec.schedule.end == 0) return;
  if (!splitting_is_faster(model_in(spec.equation), *spec.schedule.tolerance)) return;
  notifier.note(
      "method.integrator = \"auto\" would take splitting here, which is likely to be several times "
      "faster");
}

std::string advice_after_failure(const RunResult& run) {
  const bool has_no_start = run.spec.ground_state && !run.ground_state;
  if (has_no_start || run.spec.schedule.tolerance) return "";
  return "With time.tolerance, the steps would shorten as needed, and the run may get further.";
}

}  // namespace
}  // namespace detail::cases

Result run(const Case& input, Sink& sink, const RunOptions& options) {
  using namespace detail::cases;
  Notifier notifier(options);
  ParsedCase spec = parse_case(input);
  SinkAccess::validate(sink, spec.settings);
  const Certificate certificate = pass_gate(spec, notifier);
  suggest_faster_method(spec, notifier);
  const auto simulate = [&](const auto& equation) {
    return SinkAccess::run(sink, spec, equation, certificate, notifier, options.check);
  };
  const RunResult ended = std::visit(simulate, spec.equation);
  if (!ended.outcome.failure) return result_of(ended);
  throw RunError(*ended.outcome.failure, result_of(ended), advice_after_failure(ended));
}

std::string read_summary(const std::filesystem::path& folder) {
  return detail::cases::read_text_file(folder / detail::cases::file_name::summary);
}

}  // namespace ahat
