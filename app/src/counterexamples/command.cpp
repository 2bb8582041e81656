#include "counterexamples/command.hpp"

#include <algorithm>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "counterexamples/chapters.hpp"
#include "counterexamples/exhibit.hpp"
#include "io/exit_code.hpp"
#include "io/text.hpp"
#include "io/write_file.hpp"
#include "report/report.hpp"
#include "run/progress.hpp"

namespace ahat::app {
namespace {

using Json = nlohmann::ordered_json;
using Chapters = std::vector<Chapter>;

constexpr std::string_view flow_equations =
    "heat         u_t = u_xx + (1 − u²) u                  from exp(−x²/4)/2\n"
    "NLS          i u_t = −u_xx/2 − |u|² u                 from exp(ix) sech x\n"
    "damped NLS   i u_t = −(1/2 − 0.003i) u_xx − |u|² u    from the same\n";

std::string introduction(const Chapters& chapters) {
  double accuracy = 0;
  for (const Chapter& chapter : chapters) {
    for (const Experiment& e : chapter.experiments)
      accuracy = std::max(accuracy, e.reference_accuracy);
  }
  return fmt::format(
      "Each suspect method runs with the gate bypassed, beside the Gauss method with as many "
      "stages, by collocation (RK) and as a linearly implicit method (LI). The equations below "
      "hold on (−20, 20), with second differences and zero ends, up to t = 2. Errors are relative, "
      "in l2, against references on the same mesh that moved by at most {:.0e} when their step was "
      "halved. Rounding sets the size of a blow-up, so its digits differ between machines.",
      accuracy);
}

/// The gate's different answers to a chapter's suspect.
std::vector<std::string> refusals_in(const Chapter& chapter) {
  std::vector<std::string> refusals;
  for (const Experiment& experiment : chapter.experiments) {
    if (experiment.refusal.empty() || std::ranges::count(refusals, experiment.refusal) > 0)
      continue;
    refusals.push_back(experiment.refusal);
  }
  return refusals;
}

std::string suspect_line(const Chapter& chapter) {
  return "The suspect is " + chapter.experiments.front().suspect + ". ";
}

/// Filled to a terminal's width, each line after `indent`.
std::string filled(const std::string& prose, const std::string& indent = "") {
  std::string text;
  std::string line;
  std::istringstream words(prose);
  for (std::string word; words >> word; line += (line.empty() ? indent : " ") + word) {
    if (!line.empty() && count_characters(line + word) >= 80)
      text += std::exchange(line, {}) + '\n';
  }
  return text + line + '\n';
}

std::string as_text(const Chapters& chapters) {
  std::string text = filled(introduction(chapters)) + '\n' + std::string(flow_equations);
  for (const Chapter& chapter : chapters) {
    text += fmt::format("\n{}\n{}\n{}", chapter.title,
                        std::string(count_characters(chapter.title), '='),
                        filled(suspect_line(chapter) + chapter.explanation));
    for (const std::string& refusal : refusals_in(chapter)) {
      text += '\n' + filled("Refused: " + refusal, "  ");
    }
    for (const Experiment& experiment : chapter.experiments) {
      const Table table = error_table(experiment);
      text += '\n' + filled(table.caption) + to_markdown(table);
    }
  }
  return text;
}

Report as_report(const Chapters& chapters) {
  Report report("Why the gate refuses: three counterexamples");
  report.paragraph(introduction(chapters));
  report.preformatted(flow_equations);
  for (const Chapter& chapter : chapters) {
    report.heading(chapter.title);
    report.paragraph(suspect_line(chapter) + chapter.explanation);
    for (const std::string& refusal : refusals_in(chapter)) {
      report.notice(Tone::failure, "Refused: " + refusal);
    }
    report.figure(chapter.figure);
    for (const Experiment& experiment : chapter.experiments) report.table(error_table(experiment));
  }
  return report;
}

Json experiment_json(const Experiment& experiment) {
  const auto or_null = [](const std::optional<double>& x) { return x ? Json(*x) : Json(); };
  const bool scan = experiment.varied == Varied::step;
  Json json{{"name", experiment.name},
            {"suspect", experiment.suspect},
            {"neighbour", experiment.neighbour},
            {"refusal", experiment.refusal.empty() ? Json() : Json(experiment.refusal)},
            {"reference_accuracy", experiment.reference_accuracy}};
  if (scan) {
    json["resonances"] = {{"collocation", experiment.resonances.collocation},
                          {"linearly-implicit", experiment.resonances.linearly_implicit}};
  }
  for (const Trial& trial : experiment.trials) {
    Json run{{"nodes", trial.nodes},         {"integrator", trial.integrator},
             {"certified", trial.certified}, {"points", trial.points},
             {"steps", trial.steps},         {"step", trial.step},
             {"status", trial.status},       {"steps_taken", trial.steps_taken},
             {"error", or_null(trial.error)}};
    if (scan) run["stage_error"] = or_null(trial.stage_error);
    json["runs"].push_back(run);
  }
  return json;
}

std::string as_json(const Chapters& chapters) {
  Json json;
  for (const Chapter& chapter : chapters) {
    for (const Experiment& e : chapter.experiments)
      json["experiments"].push_back(experiment_json(e));
  }
  return json.dump(2) + '\n';
}

Chapters compute_chapters(std::ostream& err) {
  ProgressBar bar(err);
  return counterexample_chapters([&](double share) { bar.show("Counterexamples", share); });
}

}  // namespace

int counterexamples_command(const CounterexamplesOptions& options, std::ostream& out,
                            std::ostream& err) {
  if (options.out) make_folder(*options.out);
  const Chapters chapters = compute_chapters(err);
  out << (options.json ? as_json(chapters) : as_text(chapters));
  if (options.out) {
    const std::filesystem::path page = as_report(chapters).write(*options.out);
    write_file(*options.out / "summary.json", as_json(chapters));
    if (!options.json) out << "\nThe report is " << page.string() << '\n';
  }
  return exit_done;
}

}  // namespace ahat::app
