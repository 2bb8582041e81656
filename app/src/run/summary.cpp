#include <cmath>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "run/gate.hpp"
#include "run/progress.hpp"
#include "run/result.hpp"

namespace ahat::app {
namespace {

using Quantity = double Diagnostics::*;

/// A run that failed has no final value.
Json ends_of(const RunResult& run, Quantity quantity) {
  const auto& diagnostics = run.history.diagnostics;
  return {{"initial", diagnostics.front().*quantity},
          {"final", run.outcome.failure ? Json() : Json(diagnostics.back().*quantity)}};
}

std::string describe_change(const RunResult& run, Quantity quantity) {
  const double initial = run.history.diagnostics.front().*quantity;
  const double last = run.history.diagnostics.back().*quantity;
  if (std::abs(last - initial) < 1e-4 * std::abs(initial)) {
    return fmt::format("{:.9g}, with a relative drift of {:.1e}", initial,
                       (last - initial) / std::abs(initial));
  }
  return fmt::format("from {:.6g} to {:.6g}", initial, last);
}

}  // namespace

std::string summary_json(const RunResult& run) {
  const Summary& summary = run.outcome.summary;
  Json json = json_header(run.spec, run.outcome.status(), run.certificate);
  if (run.outcome.failure) json["message"] = run.outcome.message;
  json["time"] = summary.time;
  json["steps"] = summary.steps;
  json["rejected_steps"] = summary.rejected_steps;
  json["iterations"] = summary.work.iterations;
  json["shifted_solves"] = summary.work.shifted_solves;
  json["factorisations"] = summary.work.factorisations;
  json["evaluations"] = summary.work.evaluations;
  json["newton_steps"] = summary.work.newton_steps;
  json["mass"] = ends_of(run, &Diagnostics::mass);
  json["energy"] = ends_of(run, &Diagnostics::energy);
  if (run.error) json["error"] = *run.error;
  json["seconds"] = run.outcome.seconds;
  return to_text(json);
}

Table summary_table(const RunResult& run) {
  const Summary& summary = run.outcome.summary;
  Table table{.rows = {{"Problem", run.spec.describe()},
                       {"Method", describe_method(run.spec, run.certificate)},
                       {"Steps", fmt::format("{} in {}, with {} stage iterations", summary.steps,
                                             format_duration(run.outcome.seconds),
                                             summary.work.iterations)}}};
  if (run.outcome.failure) return table;
  table.rows.push_back({"Mass", describe_change(run, &Diagnostics::mass)});
  table.rows.push_back({"Energy", describe_change(run, &Diagnostics::energy)});
  if (run.error) {
    table.rows.push_back(
        {"Error", fmt::format("{:.2e} against the exact solution (relative, l2)", *run.error)});
  }
  return table;
}

}  // namespace ahat::app
