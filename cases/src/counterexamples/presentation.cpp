
#include <algorithm>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "ahat/detail/reports/report.hpp"
#include "ahat/detail/text.hpp"

#include "counterexamples/sections.hpp"
#include "report/case_report.hpp"

namespace ahat::detail::cases {
namespace {

constexpr std::string_view equations_text =
    "heat         u_t = u_xx + (1 − u²) u                  from exp(−x²/4)/2\n"
    "NLS          i u_t = −u_xx/2 − |u|² u                 from exp(ix) sech x\n"
    "damped NLS   i u_t = −(1/2 − 0.003i) u_xx − |u|² u    from the same\n";

std::string introduction(const Sections& sections) {
  double accuracy = 0;
  for (const ReportSection& section : sections) {
    for (const Experiment& e : section.experiments)
      accuracy = std::max(accuracy, e.reference_accuracy);
  }
  return fmt::format(
      "Each suspect method runs with the gate bypassed. Nodes run beside the Gauss method with as "
      "many stages, by collocation (RK) and as a linearly implicit method (LI), and a splitting "
      "method runs beside Strang's. The equations below "
      "hold on (−20, 20), with second differences and zero ends, up to t = 2. Errors are relative, "
      "in l2, against references on the same mesh that moved by at most {:.0e} when their step was "
      "halved. Rounding sets the size of a blow-up, so its digits differ between machines.",
      accuracy);
}

/// The distinct messages with which the gate refuses a section's suspect.
std::vector<std::string> refusals_in(const ReportSection& section) {
  std::vector<std::string> refusals;
  for (const Experiment& experiment : section.experiments) {
    if (experiment.refusal.empty() || std::ranges::count(refusals, experiment.refusal) > 0)
      continue;
    refusals.push_back(experiment.refusal);
  }
  return refusals;
}

std::string suspect_line(const ReportSection& section) {
  return "The suspect is " + section.experiments.front().suspect + ". ";
}

/// The prose in lines of a terminal's width, each of which starts with `indent`.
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

Json experiment_json(const Experiment& experiment) {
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
  for (const PredictedGrowth& growth : experiment.growth) {
    json["predicted_growth"].push_back(
        {{"shortest_wave", growth.shortest_wave}, {"first_step", growth.first_step}});
  }
  for (const Trial& trial : experiment.trials) {
    Json run{{"nodes", trial.nodes},
             {"integrator", trial.integrator},
             {"certified", trial.certified},
             {"points", trial.points},
             {"steps", trial.steps},
             {"step", trial.step},
             {"status", trial.status},
             {"steps_taken", trial.steps_taken},
             {"error", number_or_null(trial.error)}};
    if (scan) run["stage_error"] = number_or_null(trial.stage_error);
    if (experiment.is_splitting()) run["growth"] = number_or_null(trial.growth);
    json["runs"].push_back(run);
  }
  return json;
}

}  // namespace

std::string as_text(const Sections& sections) {
  std::string text = filled(introduction(sections)) + '\n' + std::string(equations_text);
  for (const ReportSection& section : sections) {
    text += fmt::format("\n{}\n{}\n{}", section.title,
                        std::string(count_characters(section.title), '='),
                        filled(suspect_line(section) + section.explanation));
    for (const std::string& refusal : refusals_in(section)) {
      text += '\n' + filled("Refused: " + refusal, "  ");
    }
    for (const Experiment& experiment : section.experiments) {
      const reports::Table table = error_table(experiment);
      text += '\n' + filled(table.caption) + reports::to_markdown(table);
    }
  }
  return text;
}

reports::Report as_report(const Sections& sections) {
  reports::Report report("Why the gate refuses: four counterexamples");
  report.paragraph(introduction(sections));
  report.preformatted(equations_text);
  for (const ReportSection& section : sections) {
    report.heading(section.title);
    report.paragraph(suspect_line(section) + section.explanation);
    for (const std::string& refusal : refusals_in(section)) {
      report.notice(reports::Severity::failure, "Refused: " + refusal);
    }
    report.figure(section.figure);
    for (const Experiment& experiment : section.experiments) report.table(error_table(experiment));
  }
  return report;
}

std::string as_json(const Sections& sections) {
  Json json;
  for (const ReportSection& section : sections) {
    for (const Experiment& e : section.experiments)
      json["experiments"].push_back(experiment_json(e));
  }
  return to_text(json);
}

}  // namespace ahat::detail::cases
