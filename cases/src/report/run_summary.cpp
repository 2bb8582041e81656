#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "ahat/detail/reports/numbers.hpp"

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

std::string describe_ground_state(const GroundState& state) {
  return fmt::format(
      "ground state of energy {:.9g} and chemical potential {:.9g}, in {} steps; {}", state.energy,
      state.chemical_potential, state.steps,
      state.verified ? "verified as the lowest with its symmetries" : "not verified as the lowest");
}

}  // namespace

std::vector<std::string> RunResult::warnings() const {
  std::vector<std::string> all = spec.warnings;
  if (ground_state)
    all.insert(all.end(), ground_state->warnings.begin(), ground_state->warnings.end());
  all.insert(all.end(), outcome.summary.warnings.begin(), outcome.summary.warnings.end());
  if (check) all.insert(all.end(), check->warnings.begin(), check->warnings.end());
  return all;
}

std::string summary_json(const RunResult& run) {
  const Summary& summary = run.outcome.summary;
  Json json = json_header(run.spec, run.outcome.status(), run.certificate, run.warnings());
  if (!run.outcome.reached_end()) json["message"] = run.outcome.message;
  if (const auto& state = run.ground_state) {
    json["ground_state"] = {{"energy", state->energy},
                            {"chemical_potential", state->chemical_potential},
                            {"steps", state->steps},
                            {"verified", state->verified}};
  }
  json["time"] = summary.time;
  json["steps"] = summary.steps;
  json["rejected_steps"] = summary.rejected_steps;
  json["iterations"] = summary.work.iterations;
  json["shifted_solves"] = summary.work.shifted_solves;
  json["factorisations"] = summary.work.factorisations;
  json["evaluations"] = summary.work.evaluations;
  json["newton_steps"] = summary.work.newton_steps;
  json["substeps"] = summary.work.substeps;
  json["mass"] = ends_of(run, &Diagnostics::mass);
  json["mass"]["rescaled"] = summary.removed_mass_drift.has_value();
  json["mass"]["drift_before_rescaling"] = number_or_null(summary.removed_mass_drift);
  json["energy"] = ends_of(run, &Diagnostics::energy);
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
  if (run.ground_state) table.rows.push_back({"Start", describe_ground_state(*run.ground_state)});
  table.rows.push_back({"Steps", describe_steps(run)});
  if (run.outcome.failure) return table;
  table.rows.push_back({"Mass", describe_mass(run)});
  table.rows.push_back({"Energy", describe_change(run, &Diagnostics::energy)});
  if (run.error) {
    table.rows.push_back(
        {"Error", fmt::format("{:.2e} against the exact solution (relative, l2)", *run.error)});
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
