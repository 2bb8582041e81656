#include "run/gate.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "report/numbers.hpp"

namespace ahat::app {
namespace {

std::vector<std::string> warnings_of(const Certificate& certificate,
                                     std::span<const std::string> later = {}) {
  std::vector<std::string> warnings = certificate.warnings();
  if (!certificate.certified()) {
    warnings.insert(
        warnings.begin(),
        "not certified: --allow-unstable bypassed the gate, so the result may be wrong");
  }
  warnings.insert(warnings.end(), later.begin(), later.end());
  return warnings;
}

Json json_header(const Case& spec, std::string_view status, bool certified) {
  return {{"status", status},
          {"certified", certified},
          {"required", name(required_notion(spec.problem_class()))},
          {"integrator", spec.scheme.integrator},
          {"nodes", spec.scheme.method.name()}};
}

Table certificate_table(const Case& spec, const Certificate& certificate) {
  std::vector<std::string> nodes;
  for (const double c : spec.scheme.method.c()) nodes.push_back(typeset_number(c, 6));
  const bool dissipative = spec.problem_class() == ProblemClass::dissipative;
  const std::string notion = stability_for(spec.problem_class());
  return {
      .rows = {{"Problem", fmt::format("{}, so its method must be {}",
                                       dissipative ? "dissipative" : "dispersive", notion)},
               {"Method", spec.scheme.describe()},
               {"Nodes", fmt::format("{}", fmt::join(nodes, ", "))},
               {"Order", std::to_string(spec.scheme.order())},
               {"Verdict", certificate.certified() ? notion + ", proved in exact arithmetic"
                                                   : "not certified: the gate was bypassed"},
               {"Full analysis", fmt::format("ahat certify -- '{}'", spec.scheme.method.name())}}};
}

}  // namespace

Certificate pass_gate(const Case& spec, bool json, std::ostream& out, std::ostream& err) {
  try {
    Certificate certificate = spec.scheme.certify(spec.problem_class());
    for (const std::string& warning : warnings_of(certificate)) {
      err << "ahat: warning: " << warning << '\n';
    }
    return certificate;
  } catch (const StabilityError& error) {
    Json refusal = json_header(spec, "refused", false);
    refusal["message"] = error.what();
    refusal["alternative"] = error.alternative();
    if (json) out << to_text(refusal);
    throw StabilityError(
        fmt::format("{}\nTo run it all the same, with no guarantee, add --allow-unstable.",
                    error.what()),
        error.required(), error.failed(), error.alternative());
  }
}

std::string describe_method(const Case& spec, const Certificate& certificate) {
  return fmt::format(
      "{}, order {}, {}", spec.scheme.describe(), spec.scheme.order(),
      certificate.certified() ? "proved " + stability_for(spec.problem_class()) : "NOT CERTIFIED");
}

Json json_header(const Case& spec, std::string_view status, const Certificate& certificate,
                 std::span<const std::string> warnings) {
  Json header = json_header(spec, status, certificate.certified());
  header["warnings"] = warnings_of(certificate, warnings);
  return header;
}

std::string certificate_json(const Case& spec, const Certificate& certificate) {
  Json json = json_header(spec, "", certificate);
  json.erase("status");
  json["order"] = spec.scheme.order();
  json["c"] = spec.scheme.method.c();
  json["A"] = spec.scheme.method.A();
  json["b"] = spec.scheme.method.b();
  if (const auto& relaxation = spec.scheme.relaxation) {
    json["eigenvalues"] = relaxation->eigenvalues();
  }
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Report open_report(const std::string& title, const Certificate& certificate,
                   std::span<const std::string> warnings) {
  Report report(title);
  for (const std::string& warning : warnings_of(certificate, warnings)) {
    report.notice(Tone::warning, "Warning: " + warning + (warning.ends_with('.') ? "" : "."));
  }
  return report;
}

void add_provenance(Report& report, const Case& spec, const Certificate& certificate) {
  report.heading("Certificate");
  report.table(certificate_table(spec, certificate));

  report.heading("Case");
  Table table{.header = {"Key", "Value", "From"}};
  for (const auto& [key, setting] : spec.settings.by_key) {
    const std::string place = std::filesystem::path(setting.place).filename().string();
    table.rows.push_back({key, setting.value.show(), setting.is_override() ? "--set" : place});
  }
  report.table(table);
}

}  // namespace ahat::app
