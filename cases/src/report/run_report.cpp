#include "report/run_report.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/reports/numbers.hpp"

#include "report/case_report.hpp"
#include "report/equation_section.hpp"
#include "report/solution_views.hpp"

namespace ahat::detail::cases {
namespace {

/// The last values of a blow-up would make the earlier ones look flat, so the axis ends short of
/// them.
void fit_to_earlier(reports::PlotAxis& axis, std::span<const double> earlier,
                    std::span<const double> last) {
  if (earlier.empty() || last.empty()) return;
  const auto [low, high] = std::ranges::minmax(earlier);
  const double size = std::max(std::abs(low), std::abs(high));
  const double margin = std::max(high - low, size / 10) / 2;
  if (size > 0 && std::ranges::max(last) > 100 * size) axis.upper = high + margin;
  if (size > 0 && std::ranges::min(last) < -100 * size) axis.lower = low - margin;
}

std::string maximum_label(const RunResult& run) {
  return run.spec.settings.fields.empty() ? "max |u|" : "largest modulus";
}

reports::Figure line_figure(const RunResult& run, reports::Figure figure) {
  if (!run.outcome.failure) return figure;
  figure.caption += " It ends at the last step that could be taken.";
  if (reports::Plot& profiles = figure.plots.back(); !profiles.series.empty()) {
    std::vector<double> earlier;
    for (const reports::Series& profile :
         std::span(profiles.series).first(profiles.series.size() - 1)) {
      earlier.insert(earlier.end(), profile.y.begin(), profile.y.end());
    }
    fit_to_earlier(profiles.y, earlier, profiles.series.back().y);
  }
  return figure;
}

/// The animation shows all that the plots of a plane would, so only their data are kept.
void add_solution(reports::Report& report, const RunResult& run, const SolutionViews& solution) {
  report.heading("Solution");
  report.animation(solution.animation);
  for (const reports::Figure& field : solution.figures) {
    if (solution.animation.axes.size() == 1) {
      report.figure(line_figure(run, field));
    } else {
      report.data(field.caption, field);
    }
  }
}

reports::Table last_steps_table(const RunResult& run) {
  const std::vector<StepRecord>& steps = run.history.last_steps;
  reports::Table table{.header = {"Step", "Time at its end", "Step size", maximum_label(run)},
                       .caption = "The last steps that could be taken."};
  std::int64_t number = run.outcome.summary.steps - std::ssize(steps);
  for (const auto& [end, size, maximum] : steps) {
    table.rows.push_back({std::to_string(++number), fmt::format("{:.16g}", end),
                          reports::typeset_number(size), reports::typeset_number(maximum, 4)});
  }
  return table;
}

/// Markers crowd a line of many points.
reports::Trace trace_for(std::size_t points) {
  return points > 20 ? reports::Trace::line : reports::Trace::line_and_markers;
}

reports::Figure errors_figure(std::vector<reports::Series> errors) {
  for (reports::Series& series : errors) {
    series.trace = trace_for(series.x.size());
    std::ranges::replace(series.y, 0.0, std::nan(""));
  }
  return {.caption =
              "The relative error in l2 against the exact solution, at the snapshots. An "
              "error that is 0 or not finite leaves a gap.",
          .plots = {{.x = {"t"}, .y = {"error", reports::Scale::log}, .series = errors}}};
}

reports::Plot diagnostic_plot(const RunResult& run, const std::string& title,
                              const std::string& label, double Diagnostics::*quantity,
                              bool may_be_conserved) {
  const auto& diagnostics = run.history.diagnostics;
  const double initial = diagnostics.front().*quantity;
  const bool as_drift = may_be_conserved &&
                        std::abs(diagnostics.back().*quantity - initial) < 0.01 * std::abs(initial);
  reports::Series series{.trace = trace_for(diagnostics.size())};
  for (const Diagnostics& now : diagnostics) {
    series.x.push_back(now.time);
    series.y.push_back(now.*quantity - (as_drift ? initial : 0));
  }
  reports::PlotAxis y{as_drift ? fmt::format("{0}(t) − {0}(0)", label) : label};
  if (const std::span values(series.y); run.outcome.failure) {
    fit_to_earlier(y, values.first(values.size() - 1), values.last(1));
  }
  return {.title = as_drift ? title + " drift" : title, .x = {"t"}, .y = y, .series = {series}};
}

reports::Figure diagnostics_figure(const RunResult& run) {
  const bool drift = run.spec.problem_class() == ProblemClass::dispersive && !run.outcome.failure;
  reports::Plot maximum =
      diagnostic_plot(run, "Maximum", maximum_label(run), &Diagnostics::maximum, false);
  const auto& values = maximum.series.front().y;
  if (values.front() > 0 && values.back() > 100 * values.front()) {
    maximum.y = {maximum.y.label, reports::Scale::log};
  }
  std::string caption =
      fmt::format("Mass, energy and the largest value{}, at the ends of steps.",
                  run.spec.settings.fields.size() > 1 ? " of all fields together" : "");
  if (run.outcome.summary.condition_met) caption += " The last point lies within a step.";
  if (run.outcome.summary.removed_mass_drift) caption += " The mass is that after rescaling.";
  return {
      .name = "drift",
      .caption = caption,
      .plots = {diagnostic_plot(run, "Mass", "mass", &Diagnostics::mass, drift),
                diagnostic_plot(run, "Energy", "energy", &Diagnostics::energy, drift), maximum}};
}

reports::Figure observables_figure(const RunResult& run) {
  reports::Figure figure{
      .name = "observables",
      .caption = "The observables, at the snapshots. A value that is not finite leaves a gap."};
  for (std::size_t k = 0; k < run.spec.observables.size(); ++k) {
    reports::Series series{.trace = trace_for(run.history.snapshots.size())};
    for (const Diagnostics& now : run.history.snapshots) {
      series.x.push_back(now.time);
      series.y.push_back(std::isfinite(now.observables[k]) ? now.observables[k] : std::nan(""));
    }
    figure.plots.push_back(
        {.title = run.spec.observables[k].name, .x = {"t"}, .y = {"value"}, .series = {series}});
  }
  return figure;
}

reports::Figure steps_figure(const RunResult& run, double tolerance) {
  const StepSizes& sizes = run.history.step_sizes;
  reports::Series series{.trace = sizes.count() > 60 ? reports::Trace::line
                                                     : reports::Trace::line_and_markers};
  for (const auto [end, size] : sizes.extremes()) {
    series.x.push_back(end);
    series.y.push_back(size);
  }
  return {
      .name = "steps",
      .caption = fmt::format("The steps that were accepted at the tolerance {:g}. None is shown "
                             "shorter than the rounding of t.",
                             tolerance),
      .plots = {{.x = {"t"}, .y = {"step size", reports::Scale::log}, .series = {series}}}};
}

}  // namespace

reports::Report run_report(const RunResult& run, const SolutionViews& solution) {
  const bool failed = run.outcome.failure.has_value();
  const char* kind = run.outcome.reached_end() ? "Run" : failed ? "Failed run" : "Interrupted run";
  reports::Report report = open_report(fmt::format("{}: {}", kind, run.spec.settings.name()),
                                       run.certificate, run.warnings());
  if (failed) {
    report.notice(reports::Severity::failure,
                  fmt::format("This run failed: {}.\nWhat follows shows how far it came, and is "
                              "not a result.",
                              run.outcome.message));
  }
  if (run.outcome.stopped_by) {
    report.notice(reports::Severity::warning,
                  fmt::format("This run is not finished: it was {}.\nA run with --resume "
                              "continues it.",
                              run.outcome.message));
  }
  report.table(summary_table(run));
  if (failed && !run.history.last_steps.empty()) {
    report.heading("Before the failure");
    report.table(last_steps_table(run));
  }
  add_solution(report, run, solution);
  add_equation_section(report, run.spec);
  if (run.outcome.summary.steps > 0) {
    if (!solution.errors.empty()) {
      report.heading("Error");
      report.figure(errors_figure(solution.errors));
    }
    if (!run.spec.observables.empty()) {
      report.heading("Observables");
      report.figure(observables_figure(run));
    }
    report.heading("Mass and energy");
    report.figure(diagnostics_figure(run));
    if (const auto& tolerance = run.spec.schedule.tolerance) {
      report.heading("Steps");
      report.figure(steps_figure(run, *tolerance));
    }
  }
  add_provenance(report, run.spec, run.certificate);
  return report;
}

}  // namespace ahat::detail::cases
