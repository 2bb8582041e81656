#include <optional>
#include <string>

#include <fmt/format.h>

#include "ahat/run.hpp"

#include "commands.hpp"
#include "progress_bar.hpp"
#include "run/gate.hpp"
#include "stop_signals.hpp"
#include "store/file_names.hpp"

namespace ahat::app {
namespace {

namespace file_name = detail::cases::file_name;

/// run(), with its messages on `err` and with SIGINT and SIGTERM as requests to stop.
Result run_in_terminal(const Case& input, Sink& sink, bool check, std::ostream& err) {
  ProgressBar bar(err);
  std::optional<StopSignals> signals;
  const auto stop_request = [&]() -> std::optional<std::string> {
    if (signals->received() == 0) return std::nullopt;
    return signals->received() == SIGINT ? "SIGINT" : "SIGTERM";
  };
  const auto stoppable = [&](bool now) { now ? void(signals.emplace()) : signals.reset(); };
  return run(input, sink,
             {check, bar.progress(), bar.printer("warning"), bar.printer("note"), stop_request,
              stoppable});
}

}  // namespace

Case CaseArguments::read() const {
  Case input = Case::from_file(file);
  for (const std::string& assignment : overrides) input = input.with(assignment);
  return detail::cases::divided_among(*ranks, allow_unstable ? input.allowing_unstable() : input);
}

int run_command(const RunArguments& arguments, std::ostream& out, std::ostream& err) {
  if (arguments.resume && arguments.force) {
    throw InputError("--resume continues a run and --force replaces it; give only one of them");
  }
  const Case input = arguments.spec.read();
  const std::string folder = arguments.out.value_or(std::filesystem::path("out") / input.name());
  FolderSink sink(folder, arguments.resume  ? EarlierRun::resume
                          : arguments.force ? EarlierRun::replace
                                            : EarlierRun::refuse);
  try {
    const Result result = run_in_terminal(input, sink, arguments.check, err);
    if (arguments.json) out << result.json;
    if (result.stopped_by) {
      err << fmt::format(
          "ahat: {}\n{} has a checkpoint. To go on, repeat the command with --resume{}.\n",
          result.message, folder, arguments.force ? " in place of --force" : "");
      return exit_interrupted + (result.stopped_by == "SIGINT" ? SIGINT : SIGTERM);
    }
    if (arguments.json) return exit_done;
    out << fmt::format("{}Output   {} has {}, {}, {} and {}\n", result.text, folder,
                       file_name::final_state, file_name::solution, file_name::summary,
                       file_name::report);
    return exit_done;
  } catch (const RunError& error) {
    if (arguments.json) out << error.result().json;
    err << fmt::format(
        "ahat: failed: {}\nThere is no result. {} has the state at t = {:.9g} as {}, the snapshots "
        "up to there, and {}.\n",
        error.what(), folder, error.summary().time, file_name::last_good, file_name::report);
    if (!error.advice().empty()) err << error.advice() << '\n';
    return exit_failed;
  } catch (const detail::cases::JsonSummary& refusal) {
    if (arguments.json) out << refusal.json;
    throw;
  }
}

}  // namespace ahat::app
