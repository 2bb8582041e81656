#include "report/case_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "ahat/detail/reports/numbers.hpp"

namespace ahat::detail::cases {
namespace {

Json json_header(const ParsedCase& spec, std::string_view status, bool certified) {
  return {{"status", status},
          {"certified", certified},
          {"required", name(required_notion(spec.problem_class()))},
          {"integrator", spec.integrator.name},
          {spec.integrator.splitting ? "weights" : "nodes", spec.integrator.method_name()}};
}

reports::Table certificate_table(const ParsedCase& spec, const Certificate& certificate) {
  const auto& splitting = spec.integrator.splitting;
  std::vector<std::string> numbers;
  for (const double x : splitting ? splitting->a() : spec.integrator.method.c()) {
    numbers.push_back(reports::typeset_number(x, 6));
  }
  const bool dissipative = spec.problem_class() == ProblemClass::dissipative;
  const std::string notion = stability_for(spec.problem_class());
  return {.rows = {{splitting ? "Linear part" : "Problem",
                    fmt::format("{}, so its method must be {}",
                                dissipative ? "dissipative" : "dispersive", notion)},
                   {"Method", spec.integrator.describe()},
                   {splitting ? "Weights a" : "Nodes", fmt::format("{}", fmt::join(numbers, ", "))},
                   {"Order", std::to_string(spec.integrator.order())},
                   {"Verdict", certificate.certified() ? notion + ", proved in exact arithmetic"
                                                       : "not certified: the gate was bypassed"},
                   {"Covers", certificate.covers()},
                   {"Full analysis",
                    fmt::format("ahat certify -- '{}'", spec.integrator.method_name())}}};
}

}  // namespace

std::vector<std::string> warnings_of(const Certificate& certificate,
                                     std::span<const std::string> later) {
  std::vector<std::string> warnings = certificate.warnings();
  if (!certificate.certified()) {
    warnings.insert(
        warnings.begin(),
        "not certified: --allow-unstable bypassed the gate, so the result may be wrong");
  }
  warnings.insert(warnings.end(), later.begin(), later.end());
  return warnings;
}

std::string refusal_json(const ParsedCase& spec, const StabilityError& error) {
  Json json = json_header(spec, "refused", false);
  json["message"] = error.what();
  json["alternative"] = error.alternative().empty() ? Json() : Json(error.alternative());
  return to_text(json);
}

std::string describe_method(const ParsedCase& spec, const Certificate& certificate) {
  return fmt::format(
      "{}, order {}, {}", spec.integrator.describe(), spec.integrator.order(),
      certificate.certified() ? "proved " + stability_for(spec.problem_class()) : "NOT CERTIFIED");
}

std::string field_name(const Settings& settings, int field) {
  return settings.fields.empty() ? "u" : settings.fields[field].name;
}

bool needs_coverage(const ParsedCase& spec) {
  return !spec.settings.fields.empty() || spec.settings.find("equation.symbol") != nullptr ||
         !model_in(spec.equation).traits().is_pointwise || spec.space.petsc_counts() != nullptr;
}

Json json_header(const ParsedCase& spec, std::string_view status, const Certificate& certificate,
                 std::span<const std::string> warnings) {
  Json header = json_header(spec, status, certificate.certified());
  header["covers"] = certificate.covers();
  header["warnings"] = warnings_of(certificate, warnings);
  return header;
}

std::string certificate_json(const ParsedCase& spec, const Certificate& certificate) {
  Json json = json_header(spec, "", certificate);
  json.erase("status");
  json["order"] = spec.integrator.order();
  if (const auto& splitting = spec.integrator.splitting) {
    json["a"] = splitting->a();
    json["b"] = splitting->b();
  } else {
    json["c"] = spec.integrator.method.c();
    json["A"] = spec.integrator.method.A();
    json["b"] = spec.integrator.method.b();
  }
  if (const auto& relaxation = spec.integrator.relaxation) {
    json["eigenvalues"] = relaxation->eigenvalues();
  }
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json number_or_null(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

reports::Report open_report(const std::string& title, const Certificate& certificate,
                            std::span<const std::string> warnings) {
  reports::Report report(title);
  for (const std::string& warning : warnings_of(certificate, warnings)) {
    report.notice(reports::Severity::warning,
                  "Warning: " + warning + (warning.ends_with('.') ? "" : "."));
  }
  return report;
}

void add_provenance(reports::Report& report, const ParsedCase& spec,
                    const Certificate& certificate) {
  report.heading("Certificate");
  report.table(certificate_table(spec, certificate));

  report.heading("Case");
  reports::Table table{.header = {"Key", "Value", "From"}};
  for (const auto& [key, setting] : spec.settings.by_key) {
    const std::string place = std::filesystem::path(setting.place).filename().string();
    table.rows.push_back({key, setting.value.show(), setting.is_override() ? "--set" : place});
  }
  report.table(table);
}

}  // namespace ahat::detail::cases
