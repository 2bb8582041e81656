#include <fmt/core.h>

#include "run/gate.hpp"
#include "run/result.hpp"

namespace ahat::app {
namespace {

Figure solution_figure(const RunResult& run) {
  const std::string shown =
      std::holds_alternative<Equation<double>>(run.spec.equation) ? "u" : "|u|";
  Figure figure{.name = "solution", .caption = fmt::format("The solution {}.", shown)};
  if (run.history.picture.y.size() > 1) {
    figure.plots.push_back({.title = "Over time",
                            .x = {"x"},
                            .y = {"t"},
                            .heat_map = HeatMap{shown, run.history.picture}});
    figure.caption += " Snapshots within a step come from its collocation polynomial.";
  }
  figure.plots.push_back(
      {.title = "Profiles", .x = {"x"}, .y = {shown}, .series = run.history.profiles});
  if (run.outcome.failure) figure.caption += " It ends at the last step that could be taken.";
  return figure;
}

Plot diagnostic_plot(const RunResult& run, const std::string& title, const std::string& label,
                     double Diagnostics::*quantity, bool as_drift) {
  const auto& diagnostics = run.history.diagnostics;
  Series series{.trace = diagnostics.size() > 20 ? Trace::line : Trace::line_and_markers};
  for (const Diagnostics& now : diagnostics) {
    series.x.push_back(now.time);
    series.y.push_back(now.*quantity - (as_drift ? diagnostics.front().*quantity : 0));
  }
  return {.title = as_drift ? title + " drift" : title,
          .x = {"t"},
          .y = {as_drift ? fmt::format("{0}(t) − {0}(0)", label) : label},
          .series = {series}};
}

Figure diagnostics_figure(const RunResult& run) {
  const bool drift = run.spec.problem_class() == ProblemClass::dispersive && !run.outcome.failure;
  Plot maximum = diagnostic_plot(run, "Maximum", "max |u|", &Diagnostics::maximum, false);
  const auto& values = maximum.series.front().y;
  if (values.front() > 0 && values.back() > 100 * values.front()) maximum.y.scale = Scale::log;
  return {
      .name = "drift",
      .caption = "Mass, energy and the largest value, at the ends of steps.",
      .plots = {diagnostic_plot(run, "Mass", "mass", &Diagnostics::mass, drift),
                diagnostic_plot(run, "Energy", "energy", &Diagnostics::energy, drift), maximum}};
}

}  // namespace

Report run_report(const RunResult& run) {
  const bool failed = run.outcome.failure.has_value();
  Report report = open_report(fmt::format("{}: {}", failed ? "Failed run" : "Run", run.spec.name()),
                              run.certificate);
  if (failed) {
    report.notice(Tone::failure,
                  fmt::format("This run failed: {}.\nWhat follows shows how far it came, and is "
                              "not a result.",
                              run.outcome.message));
  }
  report.table(summary_table(run));
  report.heading("Solution");
  report.figure(solution_figure(run));
  report.heading("Mass and energy");
  report.figure(diagnostics_figure(run));
  add_provenance(report, run.spec, run.certificate);
  return report;
}

}  // namespace ahat::app
