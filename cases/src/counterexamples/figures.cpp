#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "counterexamples/sections.hpp"

namespace ahat::detail::cases {
namespace {

constexpr const char* no_result = "no result";

double abscissa(const Trial& trial, Varied varied) {
  if (varied == Varied::step) return trial.step;
  return static_cast<double>(varied == Varied::points ? trial.points : trial.steps);
}

std::string axis_name(Varied varied) {
  return varied == Varied::points ? "points" : varied == Varied::steps ? "steps" : "step size h";
}

std::string integrator_name(const Trial& trial) {
  return trial.integrator == "linearly-implicit" ? "linearly implicit" : trial.integrator;
}

/// "heat, 40 steps": the equation, and what stays fixed.
std::string title_of(const Experiment& experiment) {
  const Trial& trial = experiment.trials.front();
  std::string title(name_of(experiment.equation));
  if (experiment.varied != Varied::points) title += fmt::format(", {} points", trial.points);
  if (experiment.varied != Varied::steps) title += fmt::format(", {} steps", trial.steps);
  return title;
}

std::string short_name(const std::string& nodes) {
  if (nodes.find("sqrt(7)") != std::string::npos) return "√7 nodes";
  return nodes.size() > 10 ? "five nodes" : nodes;
}

std::string label_of(const Trial& trial) {
  return short_name(trial.nodes) + ", " + integrator_name(trial);
}

/// The errors of one method of each row. The neighbour is blue and the suspect red.
reports::Series column_of(const Experiment& experiment, std::size_t column,
                          std::optional<double> Trial::*error) {
  const Trial& first = experiment.trials.at(column);
  const bool linearly_implicit = first.integrator == "linearly-implicit";
  const bool suspect = first.nodes == experiment.suspect;
  reports::Series series{.name = label_of(first),
                         .colour = suspect ? 1 : 0,
                         .marker = suspect ? reports::Marker::square : reports::Marker::circle,
                         .dash = !linearly_implicit ? reports::Dash::solid
                                 : suspect          ? reports::Dash::dashed
                                                    : reports::Dash::dotted,
                         .hollow = linearly_implicit};
  for (std::size_t k = column; k < experiment.trials.size(); k += experiment.methods_in_row()) {
    series.x.push_back(abscissa(experiment.trials[k], experiment.varied));
    series.y.push_back((experiment.trials[k].*error).value_or(HUGE_VAL));
  }
  return series;
}

/// Each resonance, and the steps halfway between the collocation ones.
std::vector<double> representative_steps(const Resonances& resonances) {
  std::vector<double> steps = resonances.linearly_implicit;
  for (std::size_t k = 0; k < resonances.collocation.size(); ++k) {
    steps.push_back(resonances.collocation[k]);
    if (k > 0) steps.push_back(std::lerp(resonances.collocation[k - 1], steps.back(), 0.5));
  }
  std::ranges::sort(steps);
  return steps;
}

std::vector<std::span<const Trial>> rows_to_show(const Experiment& experiment) {
  std::vector<std::span<const Trial>> rows;
  for (std::size_t k = 0; k < experiment.trials.size(); k += experiment.methods_in_row()) {
    rows.push_back(std::span(experiment.trials).subspan(k, experiment.methods_in_row()));
  }
  if (experiment.varied != Varied::step) return rows;
  std::vector<std::span<const Trial>> chosen;
  for (const double h : representative_steps(experiment.resonances)) {
    chosen.push_back(
        std::ranges::min(rows, {}, [h](auto row) { return std::abs(row[0].step - h); }));
  }
  return chosen;
}

std::string resonance_at(double h, const Resonances& resonances) {
  const auto meets = [h](double centre) { return std::abs(centre - h) < 1e-12; };
  if (std::ranges::any_of(resonances.collocation, meets)) return "λ − 2m";
  return std::ranges::any_of(resonances.linearly_implicit, meets) ? "λ − m" : "none";
}

void add_growth_columns(reports::Table& table, const Experiment& experiment) {
  table.caption += " Beside g stands the growth of its norm in the first step.";
  table.header.insert(table.header.end(), {"g", "predicted", "measured"});
  const reports::Series measured = column_of(experiment, 0, &Trial::growth);
  for (std::size_t k = 0; k < table.rows.size(); ++k) {
    const PredictedGrowth& growth = experiment.growth.at(k);
    for (const double factor : {growth.shortest_wave, growth.first_step, measured.y.at(k)}) {
      table.rows[k].push_back(fmt::format("{:.1e}", factor));
    }
  }
}

}  // namespace

reports::Table error_table(const Experiment& experiment) {
  const bool scan = experiment.varied == Varied::step;
  reports::Table table{.header = {axis_name(experiment.varied)}};
  table.caption = fmt::format("{}: error {}. The gate {} the suspect.", title_of(experiment),
                              scan ? "of the last middle stage" : "at the end",
                              experiment.refusal.empty() ? "passes" : "refuses");
  if (scan) table.header.emplace_back("resonance");
  for (const Trial& trial : std::span(experiment.trials).first(experiment.methods_in_row())) {
    table.header.push_back(trial.nodes == experiment.suspect ? "suspect" : trial.nodes);
    if (experiment.is_splitting()) continue;
    table.header.back() += trial.integrator == "collocation" ? " RK" : " LI";
  }
  for (const std::span<const Trial> trials : rows_to_show(experiment)) {
    std::vector<std::string>& row = table.rows.emplace_back();
    const double x = abscissa(trials[0], experiment.varied);
    row.push_back(fmt::format("{:.{}f}", x, scan ? 5 : 0));
    if (scan) row.push_back(resonance_at(x, experiment.resonances));
    for (const Trial& trial : trials) {
      const std::optional<double>& error = scan ? trial.stage_error : trial.error;
      row.push_back(error ? fmt::format("{:.1e}", *error)
                          : fmt::format("fails in step {}", trial.steps_taken + 1));
    }
  }
  if (!experiment.growth.empty()) add_growth_columns(table, experiment);
  return table;
}

reports::Figure refinement_figure(std::string name, std::string caption,
                                  const std::vector<Experiment>& experiments) {
  reports::Figure figure{
      .name = std::move(name), .caption = std::move(caption), .infinity = no_result};
  reports::PlotAxis errors{"relative error", reports::Scale::log, HUGE_VAL, 0};
  const bool always_refused =
      std::ranges::none_of(experiments, &std::string::empty, &Experiment::refusal);
  for (const Experiment& experiment : experiments) {
    reports::Plot& plot = figure.plots.emplace_back();
    plot.title = title_of(experiment);
    for (std::size_t column = 0; column < experiment.methods_in_row(); ++column) {
      plot.series.push_back(column_of(experiment, column, &Trial::error));
      const bool certified = experiment.trials[column].certified;
      if (always_refused) plot.series.back().name += certified ? " (certified)" : " (refused)";
    }
    plot.x = {.label = axis_name(experiment.varied),
              .scale = reports::Scale::log,
              .ticks = plot.series[0].x};
    if (experiment.varied == Varied::steps) plot.slopes = {{-5, plot.series.size() - 1}};
    for (const Trial& trial : experiment.trials) {
      errors.lower = std::min(*errors.lower, trial.error.value_or(1) / 10);
      errors.upper = std::max(*errors.upper, trial.error.value_or(1) * 100);
    }
  }
  for (reports::Plot& plot : figure.plots) plot.y = errors;
  return figure;
}

reports::Figure splitting_figure(const Experiment& undamped, const Experiment& damped) {
  reports::Figure figure = refinement_figure(
      "counterexample-splitting",
      "Error against the number of mesh points, without and with damping, and the growth of the "
      "norm in the first step. The prediction comes from the spectrum and the weight alone.",
      {undamped, damped});
  const reports::Series measured = column_of(damped, 0, &Trial::growth);
  reports::Series predicted{.name = "predicted",
                            .x = measured.x,
                            .trace = reports::Trace::line,
                            .colour = 2,
                            .dash = reports::Dash::dashed};
  for (const PredictedGrowth& growth : damped.growth) predicted.y.push_back(growth.first_step);
  figure.plots.push_back({.title = "damped NLS, first step",
                          .y = {"growth of the norm", reports::Scale::log},
                          .series = {measured, predicted}});
  for (reports::Plot& plot : figure.plots) plot.x = {axis_name(Varied::points)};
  return figure;
}

reports::Figure resonance_figure(const Experiment& scan) {
  reports::Figure figure{.name = "counterexample-resonance", .infinity = no_result};
  figure.caption = title_of(scan) +
                   ": errors against the step size. The vertical lines come from the spectrum and "
                   "the singular point alone.";
  for (const auto error : {&Trial::stage_error, &Trial::error}) {
    for (std::size_t column = 0; column < 2; ++column) {
      reports::Plot& plot = figure.plots.emplace_back();
      plot.title = integrator_name(scan.trials.at(column)) +
                   (error == &Trial::error ? ": final state" : ": last middle stage");
      plot.x = {axis_name(scan.varied)};
      plot.y = {"relative error", reports::Scale::log};
      plot.series = {column_of(scan, column, error), column_of(scan, column + 2, error)};
      for (std::size_t k = 0; k < 2; ++k) {
        plot.series[k].name = short_name(k == 0 ? scan.suspect : scan.neighbour);
        plot.series[k].trace = reports::Trace::line;
        plot.series[k].dash = k == 0 ? reports::Dash::solid : reports::Dash::dash_dotted;
      }
      plot.verticals = {{"h (λ − 2m) = |z₀|", scan.resonances.collocation}};
      if (column == 1)
        plot.verticals.push_back({"h (λ − m) = |z₀|", scan.resonances.linearly_implicit});
    }
  }
  return figure;
}

}  // namespace ahat::detail::cases
