#include <array>
#include <utility>

#include <nlohmann/json.hpp>

#include "ahat/detail/reports/method_analysis.hpp"
#include "ahat/detail/reports/splitting_analysis.hpp"

namespace ahat::detail::reports {
namespace {

using Json = nlohmann::ordered_json;

Json point(std::complex<double> z) { return {z.real(), z.imag()}; }

Json points(const Roots& roots) {
  Json list = Json::array();
  for (const std::complex<double> z : roots) list.push_back(point(z));
  return list;
}

Json exact(const Coefficients& p) {
  Json list = Json::array();
  for (const Number& x : p) list.push_back(x.exact);
  return list;
}

Json witness_json(const Witness& witness) {
  constexpr std::array kinds{"modulus", "pole", "singularity", "growth"};
  const auto& neighbour = witness.within_rounding;
  return {{"reason",
           witness.reason +
               (neighbour ? "; this lies within the rounding of the input: " + *neighbour : "")},
          {"z", witness.z ? point(*witness.z) : Json("infinity")},
          {"kind", kinds.at(static_cast<std::size_t>(witness.kind))},
          {"removable", witness.removable},
          {"within_rounding", neighbour.has_value()}};
}

void add_verdicts(Json& json, const Stability& stability) {
  for (const char* key : {"verdicts", "witnesses", "bounds"}) json[key] = Json::object();
  for (const Notion notion : all_notions) {
    const std::string key(name(notion));
    json["verdicts"][key] = stability.holds(notion);
    if (const auto witness = stability.witness(notion))
      json["witnesses"][key] = witness_json(*witness);
    if (const auto bound = stability.bound(notion)) json["bounds"][key] = *bound;
  }
}

void add_properties(Json& json, const MethodAnalysis& analysis) {
  const Properties& properties = analysis.properties;
  const auto meant = analysis.stability.looks_like();
  json["order"] = properties.order;
  json["exact_order"] = properties.exact_order;
  json["order_is_sharp"] = properties.order_is_sharp;
  json["stage_order"] = properties.stage_order;
  json["symmetric"] = properties.symmetric;
  json["symplectic"] = properties.symplectic;
  json["L_stable"] = analysis.stability.l_stable();
  json["sufficient_test"] = analysis.evidence.sufficient_test;
  json["looks_like"] = meant ? Json(*meant) : Json();
}

void add_algebra(Json& json, const MethodAnalysis& analysis) {
  const Evidence& e = analysis.evidence;
  json["c"] = analysis.c;
  json["A"] = analysis.A;
  json["b"] = analysis.b;
  json["stability_function"] = {{"numerator", exact(e.p)}, {"denominator", exact(e.q)}};
  json["R_at_infinity"] = e.at_infinity ? e.at_infinity->exact : "infinity";
  json["node_polynomial"] = analysis.is_collocation() ? exact(e.node_polynomial) : Json();
  json["characteristic_polynomial"] = exact(e.characteristic);
  json["E_polynomial"] = exact(e.E);
  json["poles"] = points(e.poles);
}

Json opening(const std::string& method, int stages, const CertifyOutcome& outcome) {
  Json json{{"method", method}, {"stages", stages}};
  if (outcome.required) {
    json["status"] = outcome.refusal ? "refused" : "ok";
    json["required"] = name(*outcome.required);
  }
  if (outcome.refusal) {
    json["message"] = outcome.refusal->what();
    json["alternative"] = outcome.refusal->alternative();
  }
  return json;
}

std::string closed(Json json, const CertifyOutcome& outcome) {
  if (outcome.report) json["report"] = outcome.report->string();
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::string analysis_json(const MethodAnalysis& analysis) {
  Json json = opening(analysis.stability.name(), analysis.stability.stages(), analysis);
  add_verdicts(json, analysis.stability);
  json["warnings"] = analysis.warnings;
  add_properties(json, analysis);
  add_algebra(json, analysis);
  return closed(std::move(json), analysis);
}

std::string analysis_json(const SplittingAnalysis& analysis) {
  const SplittingMethod& method = analysis.method;
  const SplittingEvidence& e = analysis.evidence;
  Json json = opening(method.name(), method.stages(), analysis);
  json["verdicts"] = {{name(Notion::a_hat), !e.witness}, {name(Notion::i_hat), true}};
  json["witnesses"] = Json::object();
  if (e.witness) {
    json["witnesses"][std::string(name(Notion::a_hat))] = {{"reason", e.witness->reason},
                                                           {"kind", "backward"},
                                                           {"substep", e.witness->number},
                                                           {"weight", e.witness->weight}};
  }
  json["order"] = method.order();
  json["exact_order"] = e.exact_order;
  json["nystrom_order"] = method.nystrom_order();
  json["symmetric"] = e.symmetric;
  json["a"] = method.a();
  json["b"] = method.b();
  return closed(std::move(json), analysis);
}

}  // namespace ahat::detail::reports
