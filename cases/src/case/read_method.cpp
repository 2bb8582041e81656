#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "case/tables.hpp"

namespace ahat::detail::cases {
namespace {

/// The number of stages that reaches a tolerance in the least time.
int stages_for(double tolerance, EquationType type, bool collocation) {
  if (!collocation) return tolerance >= 1e-6 ? 4 : 6;
  if (type == EquationType::schroedinger) return tolerance >= 1e-5 ? 4 : 6;
  if (tolerance >= 1e-4) return 3;
  if (tolerance >= 1e-7) return 4;
  return tolerance >= 1e-9 ? 5 : 6;
}

/// Radau damps rough data, as diffusion does; Gauss conserves the mass, as dispersion does.
Method default_method(const MethodCriteria& criteria, bool collocation) {
  int stages = criteria.tolerance ? stages_for(*criteria.tolerance, criteria.type, collocation) : 3;
  if (criteria.large) stages = std::min(stages, collocation ? 3 : 4);
  return criteria.damped ? radau(stages) : gauss(stages);
}

/// Exact numbers come as one string, or as a list.
std::string exact_list(const Setting& setting) {
  std::vector<std::string> texts;
  for (const Setting& item : setting.items()) {
    if (setting.value.kind == Value::Kind::list && item.text().find(',') != std::string::npos) {
      item.reject("an entry is one number; write decimals with a point");
    }
    texts.push_back(item.text());
  }
  return fmt::format("{}", fmt::join(texts, ","));
}

/// Rejects a key that the integrator has no use for. The file's keys are ignored instead if the
/// integrator was chosen with --set.
void require_absent(const Setting* setting, const Setting* integrator, std::string_view rule) {
  if (setting == nullptr) return;
  if (integrator != nullptr && integrator->is_override() && !setting->is_override()) return;
  setting->reject(rule);
}

Method read_nodes(const Setting& setting) {
  const std::string text = exact_list(setting);
  return setting.with_context([&] { return nodes(text); });
}

/// A lone whole number is a node, but beyond 1 it was probably meant as a number of stages.
void warn_of_stage_count(const Setting& setting, const Method& method, Warnings& warnings) {
  const double c = method.c().front();
  if (method.stages() > 1 || c <= 1 || c != std::floor(c)) return;
  warnings.push_back(setting.about(
      fmt::format("this is the single node c = {0}, which has order 1; for {0} stages, write "
                  "\"gauss:{0}\" or \"radau:{0}\"",
                  c)));
}

Relaxation read_relaxation(const Method& method, const Setting* eigenvalues) {
  if (eigenvalues == nullptr) return method;
  const std::string text = exact_list(*eigenvalues);
  return eigenvalues->with_context([&] { return Relaxation(method, text); });
}

StepperOptions read_stepper_options(const Settings& settings, const NumberReader& numbers) {
  StepperOptions options;
  if (const Setting* setting = settings.find("method.solve_tolerance")) {
    const double tolerance = numbers.real(*setting);
    if (tolerance < 0 || tolerance >= 1) setting->reject("must be at least 0, and less than 1");
    options.solve_tolerance = tolerance;
  }
  const Setting* solver = settings.find("method.solver");
  if (solver != nullptr && solver->choice({"auto", "sparse"}) == "sparse") {
    options.solver = LinearSolver::sparse;
  }
  return options;
}

}  // namespace

Integrator read_method(const Settings& settings, const NumberReader& numbers,
                       const MethodCriteria& criteria, Warnings& warnings) {
  const Setting* integrator = settings.find("method.integrator");
  const Setting* nodes = settings.find("method.nodes");
  const Setting* eigenvalues = settings.find("method.eigenvalues");
  const std::string name = integrator != nullptr
                               ? integrator->choice({"collocation", "linearly-implicit", "besse"})
                               : "collocation";
  const StepperOptions options = read_stepper_options(settings, numbers);

  if (name != "linearly-implicit") {
    require_absent(eigenvalues, integrator, "only integrator = \"linearly-implicit\" takes these");
  }
  if (name == "besse") {
    const Relaxation relaxation = besse();
    if (nodes != nullptr && read_nodes(*nodes).c() != relaxation.method().c()) {
      require_absent(nodes, integrator, "Besse's relaxation has the one node 1/2; leave this out");
    }
    return {name, relaxation.method(), relaxation, options};
  }
  const bool collocation = name == "collocation";
  const Method method =
      nodes != nullptr ? read_nodes(*nodes) : default_method(criteria, collocation);
  if (nodes != nullptr) warn_of_stage_count(*nodes, method, warnings);
  if (collocation) return {name, method, std::nullopt, options};
  return {name, method, read_relaxation(method, eigenvalues), options};
}

}  // namespace ahat::detail::cases
