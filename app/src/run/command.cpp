#include "run/command.hpp"

#include <span>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "case/keys.hpp"
#include "io/exit_code.hpp"
#include "io/npy.hpp"
#include "io/write_file.hpp"
#include "run/gate.hpp"
#include "run/progress.hpp"
#include "run/result.hpp"

namespace ahat::app {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view final_file = "final.npy";
constexpr std::string_view last_good_file = "last-good.npy";
constexpr std::string_view summary_file = "summary.json";

/// All that a run may write: none of it may outlive the next run into the same folder.
std::vector<std::string> output_files() {
  constexpr int max_pictures = 9;
  std::vector<std::string> names{"report.html", "solution.csv", "solution-field.csv", "drift.csv",
                                 "steps.csv"};
  for (const std::string_view name : {summary_file, final_file, last_good_file})
    names.emplace_back(name);
  for (int k = 2; k <= max_pictures; ++k) names.push_back(fmt::format("solution-field-{}.csv", k));
  return names;
}

void require_inputs_spared(const Settings& settings, const fs::path& folder) {
  for (const auto& [key, setting] : settings.by_key) {
    if (setting.value.kind != Value::Kind::file && table_of(key) != "matrices") continue;
    for (const std::string& name : output_files()) {
      std::error_code absent;
      if (!fs::equivalent(settings.path_of(setting.value), folder / name, absent)) continue;
      setting.reject("the run's output would replace this file; choose another folder with --out");
    }
  }
}

/// The state goes first, so that a full disk leaves an earlier run whole, and the summary last.
template <class Scalar>
void write_output(const fs::path& folder, const RunResult& run, const Vector<Scalar>& u) {
  const std::string_view state_file = run.outcome.failure ? last_good_file : final_file;
  const auto size = static_cast<std::size_t>(u.size());
  write_npy(folder / state_file, run.spec.space.shape(), std::span(u.data(), size));
  for (const std::string& name : output_files()) {
    if (name != state_file) fs::remove(folder / name);
  }
  run_report(run).write(folder);
  write_file(folder / summary_file, summary_json(run));
}

template <class Scalar>
Outcome advance(const Case& spec, const Problem<Scalar>& problem, Vector<Scalar>& u,
                Recorder<Scalar>& recorder, std::ostream& err) {
  if (spec.schedule.end == 0) return {};
  ProgressBar progress(err);
  return attempt(problem, spec.scheme, spec.schedule, u,
                 [&](const Stepper<Scalar>& stepper, const Summary& so_far,
                     const ConstVectorRef<Scalar>& state) {
                   if (so_far.steps > 0) recorder.watch(stepper, so_far.time, state);
                   progress.show("Stepping", so_far.time / spec.schedule.end);
                 });
}

template <class Scalar>
RunResult run_case(const Case& spec, const Equation<Scalar>& equation,
                   const Certificate& certificate, const fs::path& folder, std::ostream& err) {
  Samples<Scalar> samples = sample(spec, equation);
  Vector<Scalar>& u = samples.initial;
  make_folder(folder);  // after every check, and before any work that could be lost
  std::optional<GroundState> ground_state;
  Outcome outcome;
  try {
    ground_state = settle(spec, equation.problem, u);
  } catch (const IntegrationError& error) {
    outcome = Outcome::of(error);
  }
  Recorder<Scalar> recorder(spec, equation.problem, u);
  if (!outcome.failure) outcome = advance(spec, equation.problem, u, recorder, err);

  const Vector<Scalar>* exact = samples.exact && !outcome.failure ? &*samples.exact : nullptr;
  RunResult run{spec,
                certificate,
                ground_state,
                outcome,
                std::move(recorder).finish(outcome.summary.time, u, exact),
                std::nullopt};
  if (exact != nullptr) run.error = relative_error(u, *exact);
  write_output(folder, run, u);
  return run;
}

void print_summary(const RunResult& run, const fs::path& folder, std::ostream& out) {
  Table table = summary_table(run);
  table.rows.push_back({"Output", fmt::format("{} has {}, {} and report.html", folder.string(),
                                              final_file, summary_file)});
  for (const auto& row : table.rows) out << fmt::format("{:<9}{}\n", row[0], row[1]);
}

}  // namespace

int run_command(const RunOptions& options, std::ostream& out, std::ostream& err) {
  const Case spec = read_case(options.spec);
  const fs::path folder = options.out.value_or(fs::path("out") / spec.name());
  require_inputs_spared(spec.settings, folder);
  const Certificate certificate = pass_gate(spec, options.json, out, err);
  const RunResult run = std::visit(
      [&](const auto& equation) { return run_case(spec, equation, certificate, folder, err); },
      spec.equation);

  if (options.json) out << summary_json(run);
  if (run.outcome.failure) {
    err << fmt::format(
        "ahat: failed: {}\nThere is no result. {} has the state at t = {:.9g} as {}, and "
        "report.html.\n",
        run.outcome.message, folder.string(), run.outcome.summary.time, last_good_file);
    return exit_failed;
  }
  if (!options.json) print_summary(run, folder, out);
  return exit_done;
}

}  // namespace ahat::app
