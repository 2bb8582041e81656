#include "command_line.hpp"

#include <charconv>
#include <new>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/certificate.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/detail/threads.hpp"
#include "ahat/summary.hpp"

#include "commands.hpp"
#include "help.hpp"
#include "run/certify.hpp"
#include "store/run_folder.hpp"

namespace ahat::app {
namespace {

using Folder = std::optional<std::filesystem::path>;

void add_output(CLI::App& command, Folder& folder, bool& json, const std::string& description) {
  const auto set_folder = [&folder](const std::string& name) {
    if (name.empty()) throw InputError("--out: the folder's name is empty");
    folder = name;
  };
  command.add_option_function<std::string>("--out", set_folder, description)->type_name("DIR");
  command.add_flag("--json", json, "Print one JSON object and nothing else");
}

void use_threads(const std::string& text) {
  constexpr int most = 1024;
  int count = 0;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, count).ptr != end || count < 1 || count > most) {
    throw InputError(fmt::format("--threads {}: must be a whole number from 1 to {}",
                                 detail::abridge(text), most));
  }
  detail::set_threads(count);
}

void add_case(CLI::App& command, CaseArguments& spec) {
  const auto set_file = [&spec](const std::string& name) { spec.file = name; };
  command.add_option_function<std::string>("CASE.toml", set_file, "The case file")
      ->type_name("")
      ->required();
  command.add_option("--set", spec.overrides, "Override a key of the case; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.add_flag("--allow-unstable", spec.allow_unstable,
                   "Bypass the gate; the result is marked as not certified");
  command
      .add_option_function<std::string>("--threads", use_threads,
                                        "At most so many threads (default: OpenMP's choice)")
      ->type_name("N");
}

CLI::App* add_run(CLI::App& app, RunArguments& arguments) {
  CLI::App* command = app.add_subcommand("run", "Solve the problem in a case file");
  add_case(*command, arguments.spec);
  add_output(*command, arguments.out, arguments.json, "Where the results go (default: out/CASE)");
  command->add_flag("--resume", arguments.resume, "Go on from the folder's checkpoint, if any");
  command->add_flag("--force", arguments.force, "Replace the results of an earlier run");
  command->add_flag("--check", arguments.check,
                    "Measure the errors in time and space by finer runs");
  return command->footer(help::run);
}

CLI::App* add_certify(CLI::App& app, CertifyArguments& arguments) {
  CLI::App* command =
      app.add_subcommand("certify", "Decide exactly whether a method is stable, and show why");
  command->add_option("METHOD", arguments.method, "The method, in one of the forms below")
      ->type_name("")
      ->required();
  const auto set_class = [&arguments](const std::string& name) {
    arguments.require = detail::cases::read_required_class(name);
  };
  command
      ->add_option_function<std::string>(
          "--require", set_class, "Exit with 3 unless it is stable for heat, or schroedinger")
      ->type_name("EQUATION");
  add_output(*command, arguments.out, arguments.json, "Write a report with plots into this folder");
  return command->footer(help::certify);
}

CLI::App* add_converge(CLI::App& app, ConvergeArguments& arguments) {
  CLI::App* command =
      app.add_subcommand("converge", "Measure a case's errors and its order in time");
  command->add_option("--steps", arguments.steps, "The numbers of steps to try")
      ->type_name("N,N,...")
      ->required();
  add_case(*command, arguments.spec);
  add_output(*command, arguments.out, arguments.json, "Write a report with plots into this folder");
  return command->footer(help::converge);
}

CLI::App* add_counterexamples(CLI::App& app, CounterexamplesArguments& arguments) {
  CLI::App* command =
      app.add_subcommand("counterexamples", "Watch the methods that the gate refuses go wrong");
  add_output(*command, arguments.out, arguments.json, "Write a report with plots into this folder");
  return command->footer(help::counterexamples);
}

/// A misspelt option is both unknown and missing. The message names the unknown word, since that is
/// the cause.
std::string usage_error(const CLI::App& app, const CLI::ParseError& error) {
  const auto chosen = app.get_subcommands();
  const CLI::App& command = chosen.empty() ? app : *chosen.front();
  std::vector<std::string> names;
  for (const CLI::App* other : command.get_subcommands({})) names.push_back(other->get_name());
  for (const CLI::Option* option : command.get_options()) names.push_back(option->get_name());

  std::string message = error.what();
  std::vector<std::string> unknown = app.remaining(true);
  std::erase(unknown, "--");
  if (!unknown.empty()) {
    const std::string& word = unknown.front();
    const auto meant = word.ends_with(".toml") && chosen.empty()
                           ? "run " + word
                           : detail::nearest(word.substr(0, word.find('=')), names);
    const char* kind = chosen.empty() ? "unknown command" : "unexpected argument";
    message = fmt::format("{} '{}'{}", word.starts_with('-') ? "unknown option" : kind,
                          detail::abridge(word),
                          meant ? fmt::format("; did you mean '{}'?", *meant) : "");
  }
  return fmt::format("{}\nSee: ahat {}--help", message,
                     chosen.empty() ? "" : command.get_name() + ' ');
}

/// Ranks with different arguments were not meant to work together.
void require_same_command(int argc, const char* const* argv, const detail::Ranks& ranks) {
  const std::string own = fmt::format("{}", fmt::join(argv + 1, argv + argc, " "));
  std::string first = own;
  ranks.broadcast(first);
  if (own == first) return;
  throw InputError(fmt::format(
      "the ranks of one run were given different arguments, '{}' and '{}'. If each process is to "
      "run a case of its own, set AHAT_MPI=0",
      first, own));
}

int parse_and_run(int argc, const char* const* argv, std::ostream& out, std::ostream& err,
                  const detail::Ranks& ranks) {
  CLI::App app(help::summary, "ahat");
  app.get_formatter()->column_width(26);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("REQUIRED", "");
  app.group("Commands")->require_subcommand(1);
  RunArguments run;
  CertifyArguments certify;
  ConvergeArguments converge;
  CounterexamplesArguments counterexamples;
  const CLI::App* wants_run = add_run(app, run);
  const CLI::App* wants_certify = add_certify(app, certify);
  add_converge(app, converge);
  const CLI::App* wants_counterexamples = add_counterexamples(app, counterexamples);
  app.footer(help::program)
      ->set_version_flag("--version", "ahat " AHAT_VERSION, "Print the version and exit");

  if (argc < 2) {
    err << app.help();
    return exit_bad_input;
  }
  require_same_command(argc, argv, ranks);
  run.spec.ranks = converge.spec.ranks = &ranks;
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request, out, err);
  } catch (const CLI::ParseError& error) {
    throw InputError(usage_error(app, error));
  }
  if (wants_run->parsed()) return run_command(run, out, err);
  for (const Folder& folder : {certify.out, converge.out, counterexamples.out}) {
    if (folder) detail::cases::require_no_run_in(*folder);
  }
  if (wants_certify->parsed()) return certify_command(certify, out, err);
  if (wants_counterexamples->parsed()) return counterexamples_command(counterexamples, out, err);
  return converge_command(converge, out, err);
}

}  // namespace

ExitStatus run_on_rank(int argc, const char* const* argv, std::ostream& out, std::ostream& err,
                       const detail::Ranks& ranks) {
  const auto fail = [](ExitCode code, const char* kind, const char* message) {
    return ExitStatus{code, fmt::format("ahat: {}: {}\n", kind, message)};
  };
  try {
    const int code = parse_and_run(argc, argv, out, err, ranks);
    return out.flush() ? ExitStatus{code}
                       : fail(exit_system, "error", "cannot write to standard output");
  } catch (const InputError& error) {
    return fail(exit_bad_input, "error", error.what());
  } catch (const StabilityError& error) {
    return fail(exit_refused, "refused", error.what());
  } catch (const IntegrationError& error) {
    return fail(exit_failed, "failed", error.what());
  } catch (const std::bad_alloc&) {
    return fail(exit_system, "error", "out of memory");
  } catch (const std::exception& error) {
    return fail(exit_system, "error", error.what());
  }
}

int run_program(int argc, const char* const* argv, std::ostream& out, std::ostream& err) {
  const auto [code, message] = run_on_rank(argc, argv, out, err, detail::Ranks::alone());
  err << message;
  return code;
}

}  // namespace ahat::app
