#include "report/study_report.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "report/case_report.hpp"

namespace ahat::detail::cases {
namespace {

using Column = std::optional<Measurement> StudyRun::*;

std::string name_of(Limit limit) {
  constexpr const char* names[] = {"", "space", "reference", "rounding"};
  return names[static_cast<int>(limit)];
}

bool reaches(const Study& study, Limit limit) {
  const auto is_at = [&](const std::optional<Measurement>& m) { return m && m->limit == limit; };
  return std::ranges::any_of(study.runs, [&](const StudyRun& run) {
    return is_at(run.against_exact) || is_at(run.against_reference);
  });
}

double step_of(const Study& study, const StudyRun& run) {
  return study.end / static_cast<double>(run.steps);
}

/// With an exact solution, the errors against the reference come second.
bool has_second_column(const Study& study) { return study.has_exact && study.reference; }

std::vector<std::string> remarks(const StudyResult& result) {
  const Study& study = result.study;
  std::vector<std::string> lines;
  if (result.ends_at_stop) {
    lines.emplace_back(
        "All runs end at the moment where time.stop_when first holds with the most steps.");
  }
  lines.push_back(
      fmt::format("Errors are relative, in l2, at t = {:g}, against {}{}.", study.end,
                  study.has_exact ? "the exact solution" : "a reference",
                  has_second_column(study) ? "; errors in time are against a reference" : ""));
  if (result.spec.settings.fields.size() > 1) {
    lines.emplace_back("Each field is measured by its own size, and the worst counts.");
  }
  if (const auto& reference = study.reference) {
    lines.push_back(fmt::format(
        "The reference is {} at the tolerance {:.0e}, in {} steps on the same points; its accuracy "
        "is {:.1e}.",
        reference->method, reference->tolerance, reference->steps, reference->accuracy));
    for (const std::string& warning : reference->warnings) {
      lines.push_back("The reference warns: " + warning);
    }
    if (reaches(study, Limit::space)) {
      lines.push_back(
          fmt::format("space: the error stalls at the spatial error, {:.2e}. If equation.exact is "
                      "right, more points "
                      "lower that.",
                      reference->spatial_error.value_or(0)));
    }
  }
  if (const auto& failed = study.failed_reference) {
    lines.push_back(fmt::format("No reference could be computed: {}.", failed->message));
  }
  if (reaches(study, Limit::reference)) {
    lines.emplace_back(
        "reference: within ten times the reference's own error, so do not trust the order.");
  }
  if (reaches(study, Limit::rounding)) {
    lines.emplace_back("rounding: the error is near rounding level; fewer steps show the order.");
  }
  for (const StudyRun& run : study.runs) {
    if (!run.outcome.failure) continue;
    lines.push_back(fmt::format("With {} steps, {}.", run.steps, run.outcome.message));
  }
  return lines;
}

reports::Table runs_table(const Study& study) {
  reports::Table table{.header = {"steps", "step", "status", "error", "order", "limited by"}};
  if (has_second_column(study)) {
    table.header.insert(table.header.end() - 1, {"error in time", "order in time"});
  }
  for (const StudyRun& run : study.runs) {
    std::vector<std::string> row{std::to_string(run.steps),
                                 fmt::format("{:.4g}", step_of(study, run)),
                                 std::string(run.outcome.status())};
    std::string limits;
    const auto add = [&](const std::optional<Measurement>& m) {
      row.push_back(m ? fmt::format("{:.3e}", m->error) : "");
      row.push_back(m && m->order ? fmt::format("{:.2f}", std::round(100 * *m->order) / 100 + 0.0)
                                  : "");
      if (!m || m->limit == Limit::none || limits == name_of(m->limit)) return;
      limits += (limits.empty() ? "" : ", ") + name_of(m->limit);
    };
    add(study.main_measurement(run));
    if (has_second_column(study)) add(run.against_reference);
    row.push_back(limits);
    table.rows.push_back(row);
  }
  return table;
}

Json measurement_json(const std::optional<Measurement>& m) {
  return {{"error", m ? Json(m->error) : Json()},
          {"order", m && m->order ? Json(*m->order) : Json()},
          {"limited_by", m && m->limit != Limit::none ? Json(name_of(m->limit)) : Json()}};
}

Json run_json(const Study& study, const StudyRun& run) {
  Json json{{"steps", run.steps}, {"step", step_of(study, run)}, {"status", run.outcome.status()}};
  if (run.outcome.failure) json["message"] = run.outcome.message;
  json.update(measurement_json(study.main_measurement(run)));
  if (has_second_column(study)) json["in_time"] = measurement_json(run.against_reference);
  json["warnings"] = run.outcome.summary.warnings;
  json["seconds"] = run.outcome.seconds;
  return json;
}

reports::Series error_series(const Study& study, const std::string& name, Column column) {
  reports::Series series{name};
  for (const StudyRun& run : study.runs) {
    series.x.push_back(step_of(study, run));
    series.y.push_back((run.*column) ? (run.*column)->error
                                     : std::numeric_limits<double>::infinity());
  }
  return series;
}

reports::Figure error_figure(const StudyResult& result) {
  const Study& study = result.study;
  reports::Plot plot{.title = result.spec.integrator.describe(),
                     .x = {"time step", reports::Scale::log},
                     .y = {"relative l2 error", reports::Scale::log}};
  if (study.has_exact) {
    plot.series.push_back(
        error_series(study, "against the exact solution", &StudyRun::against_exact));
  }
  if (const auto& reference = study.reference) {
    plot.series.push_back(
        error_series(study, "against the reference", &StudyRun::against_reference));
    if (reaches(study, Limit::space)) {
      plot.horizontals.push_back({"spatial error", {reference->spatial_error.value_or(0)}});
    }
    if (reaches(study, Limit::reference)) {
      plot.horizontals.push_back({"accuracy of the reference", {reference->accuracy}});
    }
  }
  const int order = result.spec.integrator.order();
  plot.slopes.push_back({static_cast<double>(order), plot.series.size() - 1});
  return {
      .name = "convergence",
      .caption = fmt::format(
          "Error against time step. The triangle has the slope of the method's order, {}.", order),
      .plots = {plot},
      .infinity = "failed"};
}

}  // namespace

std::string study_text(const StudyResult& result) {
  const std::string covers =
      needs_coverage(result.spec) ? fmt::format("Covers   {}\n", result.certificate.covers()) : "";
  std::string text = fmt::format("Problem  {}\nMethod   {}\n{}\n{}\n", result.spec.describe(),
                                 describe_method(result.spec, result.certificate), covers,
                                 reports::to_markdown(runs_table(result.study)));
  for (const std::string& remark : remarks(result)) text += remark + '\n';
  return text;
}

std::string study_json(const StudyResult& result) {
  const Study& study = result.study;
  const Outcome outcome = result.failed() ? study.failed_reference.value() : Outcome{};
  Json json = json_header(result.spec, outcome.status(), result.certificate, study.warnings);
  if (outcome.failure) json["message"] = outcome.message;
  if (result.spec.stop_when) json["time"] = study.end;
  json["expected_order"] = result.spec.integrator.order();
  json["against"] = study.has_exact ? "exact" : "reference";
  json["reference"] = nullptr;
  if (const auto& reference = study.reference) {
    json["reference"] = {{"nodes", reference->method},
                         {"steps", reference->steps},
                         {"accuracy", reference->accuracy},
                         {"tolerance", reference->tolerance},
                         {"warnings", reference->warnings}};
    if (reference->spatial_error) json["spatial_error"] = *reference->spatial_error;
  }
  for (const StudyRun& run : study.runs) json["runs"].push_back(run_json(study, run));
  return to_text(json);
}

std::string failure_json(const ParsedCase& spec, const Certificate& certificate,
                         const Outcome& outcome) {
  Json json = json_header(spec, outcome.status(), certificate);
  json["message"] = outcome.message;
  json["runs"] = Json::array();
  return to_text(json);
}

reports::Report study_report(const StudyResult& result) {
  reports::Report report = open_report("Convergence: " + result.spec.settings.name(),
                                       result.certificate, result.study.warnings);
  if (result.failed()) report.notice(reports::Severity::failure, "No error could be measured.");
  report.table({.rows = {{"Problem", result.spec.describe()},
                         {"Method", describe_method(result.spec, result.certificate)}}});
  if (!result.failed()) report.figure(error_figure(result));
  reports::Table table = runs_table(result.study);
  table.name = "runs";
  report.table(table);
  for (const std::string& remark : remarks(result)) report.paragraph(remark);
  add_provenance(report, result.spec, result.certificate);
  return report;
}

}  // namespace ahat::detail::cases
