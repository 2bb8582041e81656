#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "ahat/detail/reports/numbers.hpp"
#include "ahat/detail/text.hpp"

#include "report/case_report.hpp"
#include "report/run_report.hpp"

namespace ahat::detail::cases {
namespace {

using Quantity = double Diagnostics::*;

/// A run that fell short of its end has no final value.
Json ends_of(const RunResult& run, Quantity quantity) {
  const auto& diagnostics = run.history.diagnostics;
  return {{"initial", diagnostics.front().*quantity},
          {"final", run.outcome.reached_end() ? Json(diagnostics.back().*quantity) : Json()}};
}

std::string describe_change(const RunResult& run, Quantity quantity) {
  const double initial = run.history.diagnostics.front().*quantity;
  const double last = run.history.diagnostics.back().*quantity;
  if (run.outcome.summary.steps == 0) return fmt::format("{:.9g}", initial);
  if (std::abs(last - initial) < 1e-4 * std::abs(initial)) {
    return fmt::format("{:.9g}, with a relative drift of {:.1e}", initial,
                       (last - initial) / std::abs(initial));
  }
  return fmt::format("from {:.6g} to {:.6g}", initial, last);
}

std::string describe_mass(const RunResult& run) {
  const auto& drift = run.outcome.summary.removed_mass_drift;
  if (!drift) return describe_change(run, &Diagnostics::mass);
  return fmt::format("{:.9g}, kept by rescaling, which removed a relative drift of {:.1e}",
                     run.history.diagnostics.back().mass, *drift);
}

std::string describe_steps(const RunResult& run) {
  const Summary& summary = run.outcome.summary;
  const std::string rejected =
      run.spec.schedule.tolerance ? fmt::format(", and {} rejected,", summary.rejected_steps) : "";
  const std::string work = run.spec.integrator.splitting
                               ? fmt::format("{} substeps", summary.work.substeps)
                               : fmt::format("{} stage iterations", summary.work.iterations);
  return fmt::format("{}{} in {}, with {}", summary.steps, rejected,
                     reports::format_duration(run.outcome.seconds), work);
}

std::string describe_solves(const petsc::Counts& counts) {
  return fmt::format(
      "PETSc, with {} iterations for {} systems{}", counts.iterations, counts.solves,
      counts.failures > 0 ? fmt::format(", of which {} failed", counts.failures) : "");
}

/// Whether each field has a mass, and hence a chemical potential, of its own.
bool has_several_potentials(const RunResult& run, const GroundState& state) {
  const auto& options = run.spec.ground_state;
  return options && !options->masses.empty() && state.chemical_potentials.size() > 1;
}

std::string describe_ground_state(const RunResult& run, const GroundState& state) {
  std::string potential = fmt::format(" {:.9g}", state.chemical_potential);
  if (has_several_potentials(run, state)) {
    std::vector<std::string> each;
    for (std::size_t c = 0; c < state.chemical_potentials.size(); ++c) {
      each.push_back(fmt::format("{:.9g} for {}", state.chemical_potentials[c],
                                 run.spec.settings.fields[c].name));
    }
    potential = "s " + list_of(each, "and");
  }
  return fmt::format(
      "ground state of energy {:.9g} and chemical potential{}, in {} steps; {}", state.energy,
      potential, state.steps,
      state.verified ? "verified as the lowest with its symmetries" : "not verified as the lowest");
}

Json ground_state_json(const RunResult& run, const GroundState& state) {
  Json json{{"energy", state.energy},
            {"chemical_potential", state.chemical_potential},
            {"steps", state.steps},
            {"verified", state.verified}};
  const std::vector<FieldTable>& fields = run.spec.settings.fields;
  for (std::size_t c = 0; c < std::min(fields.size(), state.chemical_potentials.size()); ++c) {
    json["chemical_potentials"][fields[c].name] = state.chemical_potentials[c];
  }
  return json;
}

/// JSON has null for a value that is not finite.
Json observables_json(const RunResult& run) {
  Json json = Json::object();
  for (std::size_t k = 0; k < run.spec.observables.size(); ++k) {
    const double value = run.history.diagnostics.back().observables[k];
    json[run.spec.observables[k].name] = run.outcome.reached_end() ? Json(value) : Json();
  }
  return json;
}

Json balances_json(const RunResult& run) {
  const std::vector<FieldTable>& fields = run.spec.settings.fields;
  Json json;
  for (std::size_t c = 0; const HeatBalance& balance : run.outcome.summary.balances) {
    (fields.empty() ? json : json[fields[c++].name]) = {{"stored", balance.stored},
                                                        {"walls", balance.walls},
                                                        {"sources", balance.sources},
                                                        {"imbalance", balance.imbalance()}};
  }
  return json;
}

void add_balances(const RunResult& run, reports::Table& table) {
  const std::vector<FieldTable>& fields = run.spec.settings.fields;
  const auto add_flow = [&](double heat, std::string_view way) {
    table.rows.push_back(
        {"", fmt::format("{:.6g} {} {}", std::abs(heat), heat < 0 ? "left" : "came", way)});
  };
  for (std::size_t c = 0; const HeatBalance& balance : run.outcome.summary.balances) {
    const std::string owner = fields.empty() ? "" : " in " + fields[c++].name;
    table.rows.push_back(
        {"Heat", fmt::format("{:.6g} was {}{}, and all but {:.0e} is accounted for",
                             std::abs(balance.stored), balance.stored < 0 ? "lost" : "gained",
                             owner, std::abs(balance.imbalance()))});
    for (const auto& [wall, heat] : balance.walls) add_flow(heat, "through " + abridge(wall));
    if (balance.sources != 0) add_flow(balance.sources, "by the source and the rate");
  }
}

std::string describe_stop(const RunResult& run) {
  const Summary& summary = run.outcome.summary;
  if (!summary.condition_met)
    return fmt::format("time.stop_when has not held up to t = {:.9g}", summary.time);
  return fmt::format("at t = {:.9g}, where time.stop_when first holds", summary.time);
}

}  // namespace

std::vector<std::string> RunResult::warnings() const {
  std::vector<std::string> all = spec.warnings;
  if (ground_state)
    all.insert(all.end(), ground_state->warnings.begin(), ground_state->warnings.end());
  all.insert(all.end(), outcome.summary.warnings.begin(), outcome.summary.warnings.end());
  for (std::size_t k = 0; k < spec.observables.size() && outcome.reached_end(); ++k) {
    const auto found = std::ranges::find_if(history.snapshots, [&](const Diagnostics& now) {
      return !std::isfinite(now.observables[k]);
    });
    if (found == history.snapshots.end()) continue;
    all.push_back(fmt::format("the observable '{}' is not finite at t = {:.6g}",
                              abridge(spec.observables[k].name), found->time));
  }
  if (check) all.insert(all.end(), check->warnings.begin(), check->warnings.end());
  return all;
}

std::string summary_json(const RunResult& run) {
  const Summary& summary = run.outcome.summary;
  Json json = json_header(run.spec, run.outcome.status(), run.certificate, run.warnings());
  if (!run.outcome.reached_end()) json["message"] = run.outcome.message;
  if (!run.spec.settings.fields.empty()) json["fields"] = run.spec.settings.field_names();
  if (run.ground_state) json["ground_state"] = ground_state_json(run, *run.ground_state);
  json["time"] = summary.time;
  if (run.spec.stop_when) json["condition_met"] = summary.condition_met;
  json["steps"] = summary.steps;
  json["rejected_steps"] = summary.rejected_steps;
  json["iterations"] = summary.work.iterations;
  json["shifted_solves"] = summary.work.shifted_solves;
  json["factorisations"] = summary.work.factorisations;
  json["evaluations"] = summary.work.evaluations;
  json["newton_steps"] = summary.work.newton_steps;
  json["substeps"] = summary.work.substeps;
  if (const petsc::Counts* counts = run.spec.space.petsc_counts()) {
    json["petsc"] = {{"solves", counts->solves},
                     {"iterations", counts->iterations},
                     {"preconditioners", counts->preconditioners},
                     {"failures", counts->failures}};
  }
  json["mass"] = ends_of(run, &Diagnostics::mass);
  json["mass"]["rescaled"] = summary.removed_mass_drift.has_value();
  json["mass"]["drift_before_rescaling"] = number_or_null(summary.removed_mass_drift);
  json["energy"] = ends_of(run, &Diagnostics::energy);
  if (!summary.balances.empty()) json["heat_balance"] = balances_json(run);
  if (run.spec.settings.has_table("observables")) json["observables"] = observables_json(run);
  if (run.error) json["error"] = *run.error;
  json["estimated_error"] = number_or_null(summary.estimated_error);
  if (const auto& check = run.check) {
    json["check"] = {{"time_error", number_or_null(check->time.error)},
                     {"space_error", number_or_null(check->space.error)},
                     {"time_remark", check->time.remark},
                     {"space_remark", check->space.remark}};
  }
  json["seconds"] = run.outcome.seconds;
  return to_text(json);
}

reports::Table summary_table(const RunResult& run) {
  reports::Table table{.rows = {{"Problem", run.spec.describe()},
                                {"Method", describe_method(run.spec, run.certificate)}}};
  if (needs_coverage(run.spec)) table.rows.push_back({"Covers", run.certificate.covers()});
  if (run.ground_state)
    table.rows.push_back({"Start", describe_ground_state(run, *run.ground_state)});
  table.rows.push_back({"Steps", describe_steps(run)});
  if (const petsc::Counts* counts = run.spec.space.petsc_counts()) {
    table.rows.push_back({"Solver", describe_solves(*counts)});
  }
  if (run.outcome.failure) return table;
  if (run.spec.stop_when) table.rows.push_back({"Stop", describe_stop(run)});
  table.rows.push_back({"Mass", describe_mass(run)});
  table.rows.push_back({"Energy", describe_change(run, &Diagnostics::energy)});
  add_balances(run, table);
  for (std::size_t k = 0; k < run.spec.observables.size(); ++k) {
    table.rows.push_back(
        {k == 0 ? "Observed" : "", fmt::format("{} = {:.9g}", abridge(run.spec.observables[k].name),
                                               run.history.diagnostics.back().observables[k])});
  }
  if (run.error) {
    table.rows.push_back(
        {"Error", fmt::format("{:.2e} against the exact solution (relative, l2{})", *run.error,
                              run.spec.exact_fields().size() > 1 ? ", the worst field" : "")});
  }
  if (const auto& estimate = run.outcome.summary.estimated_error) {
    table.rows.push_back(
        {"Estimate", fmt::format("{:.1e} for the error in time, by error control", *estimate)});
  }
  if (const auto& check = run.check) {
    table.rows.push_back({"Check", "in time: " + check->time.remark});
    table.rows.push_back({"", "in space: " + check->space.remark});
  }
  return table;
}

std::string summary_text(const RunResult& run) {
  std::string text;
  for (const auto& row : summary_table(run).rows) text += fmt::format("{:<9}{}\n", row[0], row[1]);
  return text;
}

}  // namespace ahat::detail::cases
