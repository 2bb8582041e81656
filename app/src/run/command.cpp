#include "run/command.hpp"

#include <string>
#include <utility>

#include <fmt/core.h>

#include "io/exit_code.hpp"
#include "run/gate.hpp"
#include "run/simulation.hpp"
#include "store/file_names.hpp"

namespace ahat::app {
namespace {

namespace fs = std::filesystem;

void require_no_results(const RunFolder& folder) {
  const auto found = folder.any_output();
  if (!found) return;
  const std::string path = folder.path().string();
  if (folder.has(file_name::checkpoint)) {
    throw InputError(fmt::format(
        "{} holds an earlier run. Add --force to replace it, --resume to continue it, or --out DIR "
        "to keep it and write elsewhere.",
        path));
  }
  throw InputError(fmt::format(
      "{} already holds {}, and no checkpoint for --resume to go on from. Use --force to replace "
      "those results, or --out DIR to keep them and write elsewhere.",
      path, *found));
}

template <class Scalar>
RunResult run_case(Case& spec, const Equation<Scalar>& equation, const Certificate& certificate,
                   const RunOptions& options, const fs::path& path, std::ostream& err) {
  Samples<Scalar> samples = sample(spec, equation);
  const RunFolder folder(path, spec.space.ranks());  // before any work that could be lost
  const bool resumes = options.resume && folder.has(file_name::checkpoint);
  if (!resumes && !options.force) require_no_results(folder);
  if (!resumes && options.resume) {
    err << fmt::format("ahat: note: {} has no checkpoint, so the run starts from the beginning\n",
                       path.string());
  }
  Simulation<Scalar> simulation(spec, equation.problem, certificate, std::move(samples), folder,
                                err);
  RunResult run = resumes ? simulation.resume() : simulation.start();
  if (options.check) simulation.check(run);
  return run;
}

void print_summary(const RunResult& run, const fs::path& folder, std::ostream& out) {
  using namespace file_name;
  Table table = summary_table(run);
  table.rows.push_back({"Output", fmt::format("{} has {}, {}, {} and {}", folder.string(),
                                              final_state, solution, summary, report)});
  for (const auto& row : table.rows) out << fmt::format("{:<9}{}\n", row[0], row[1]);
}

}  // namespace

int run_command(const RunOptions& options, std::ostream& out, std::ostream& err) {
  if (options.resume && options.force) {
    throw InputError("--resume continues a run and --force replaces it; give only one of them");
  }
  Case spec = read_case(options.spec);
  const fs::path folder = options.out.value_or(fs::path("out") / spec.name());
  require_inputs_spared(spec.settings, folder);
  const Certificate certificate = pass_gate(spec, options.json, out, err);
  const RunResult run = std::visit(
      [&](const auto& any) { return run_case(spec, any, certificate, options, folder, err); },
      spec.equation);

  if (options.json) out << summary_json(run);
  if (run.outcome.failure) {
    err << fmt::format(
        "ahat: failed: {}\nThere is no result. {} has the state at t = {:.9g} as {}, the snapshots "
        "up to there, and {}.\n",
        run.outcome.message, folder.string(), run.outcome.summary.time, file_name::last_good,
        file_name::report);
    const bool stepping = run.ground_state || !spec.ground_state;
    if (stepping && !spec.schedule.tolerance) {
      err << "With time.tolerance, the steps would shorten as needed, and the run may get "
             "further.\n";
    }
    return exit_failed;
  }
  if (run.outcome.signal != 0) {
    err << fmt::format(
        "ahat: {}\n{} has a checkpoint. To go on, repeat the command with --resume{}.\n",
        run.outcome.message, folder.string(), options.force ? " in place of --force" : "");
    return exit_interrupted + run.outcome.signal;
  }
  if (!options.json) print_summary(run, folder, out);
  return exit_done;
}

}  // namespace ahat::app
