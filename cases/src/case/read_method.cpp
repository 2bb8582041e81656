#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/splitting_choice.hpp"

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

/// More stages than the defaults have take longer steps, which pays unless memory is short.
Method fastest_nodes(const Model& model, double tolerance) {
  constexpr double large_mesh = large_grid / 10;  // since its factors take that much more
  const bool is_factored = model.linear().direct_cost() == DirectCost::none;
  const bool is_large =
      static_cast<double>(model.layout().local_range().total) * model.shape().components >
      (is_factored ? large_mesh : large_grid);
  const int stages = is_large || tolerance >= 1e-5 ? 4 : 6;
  return model.traits().oscillates ? gauss(stages) : radau(stages);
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
  if (read_solver(settings) == SolverChoice::sparse) options.solver = LinearSolver::sparse;
  return options;
}

/// "auto" chooses only what the other keys leave open.
std::string read_integrator_name(const Settings& settings) {
  const Setting* integrator = settings.find("method.integrator");
  if (integrator == nullptr) return "collocation";
  std::string name =
      integrator->choice({"collocation", "linearly-implicit", "besse", "splitting", "auto"});
  const auto is_given = [&](const char* key) {
    const Setting* setting = settings.find(key);
    return setting != nullptr && (setting->is_override() || !integrator->is_override());
  };
  if (name != "auto") return name;
  if (is_given("method.order") || is_given("method.weights")) return "splitting";
  return is_given("method.nodes") ? "collocation" : name;
}

SplittingMethod read_splitting(const Settings& settings, const NumberReader& numbers,
                               const Model& model, std::optional<double> tolerance) {
  const Setting* order = settings.find("method.order");
  const Setting* weights = settings.find("method.weights");
  if (order != nullptr && weights != nullptr && order->is_override() == weights->is_override()) {
    order->reject("the weights decide the order; give one of the two");
  }
  if (weights != nullptr && (order == nullptr || weights->is_override())) {
    return weights->with_context([&] { return splitting_method(weights->text()); });
  }
  if (order == nullptr) return splitting_of_order(model, best_splitting_order(model, tolerance));
  const auto wanted = static_cast<int>(numbers.whole(*order, 2, 8));
  return order->with_context([&] { return splitting_of_order(model, wanted); });
}

}  // namespace

SolverChoice read_solver(const Settings& settings) {
  const Setting* solver = settings.find("method.solver");
  const std::string name = solver != nullptr ? solver->choice({"auto", "sparse", "petsc"}) : "auto";
  if (name == "auto") return SolverChoice::automatic;
  return name == "sparse" ? SolverChoice::sparse : SolverChoice::petsc;
}

Integrator read_method(const Settings& settings, const NumberReader& numbers,
                       const MethodCriteria& criteria, Warnings& warnings) {
  const Setting* integrator = settings.find("method.integrator");
  const Setting* nodes = settings.find("method.nodes");
  const Setting* eigenvalues = settings.find("method.eigenvalues");
  const std::string name = read_integrator_name(settings);
  const StepperOptions options = read_stepper_options(settings, numbers);

  if (name != "linearly-implicit") {
    require_absent(eigenvalues, integrator, "only integrator = \"linearly-implicit\" takes these");
  }
  if (name != "splitting") {
    for (const char* key : {"method.order", "method.weights"}) {
      require_absent(settings.find(key), integrator, "only integrator = \"splitting\" takes this");
    }
  }
  if (name == "auto") return {name, default_method(criteria, true), std::nullopt, options};
  if (name == "splitting") {
    require_absent(nodes, integrator, "splitting has no nodes; give its order instead");
    require_absent(settings.find("method.solve_tolerance"), integrator,
                   "splitting solves no equations; leave this out");
    if (options.solver == LinearSolver::sparse) {
      require_absent(settings.find("method.solver"), integrator,
                     "splitting works by transforms; leave this out");
    }
    return {name, default_method(criteria, true)};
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

void settle_method(const Settings& settings, const NumberReader& numbers, const Model& model,
                   std::optional<double> tolerance, Integrator& integrator) {
  if (integrator.relaxation) settings.with_context([&] { model.term().require_rate(); });
  if (integrator.name == "splitting") {
    settings.with_context([&] { require_splittable(model); });
    integrator.splitting = read_splitting(settings, numbers, model, tolerance);
  } else if (integrator.name == "auto" && tolerance &&
             integrator.options.solver != LinearSolver::sparse &&
             splitting_is_faster(model, *tolerance)) {
    integrator.splitting = splitting_of_order(model, best_splitting_order(model, tolerance));
    integrator.name = "splitting";
  } else if (integrator.name == "auto") {
    integrator.name = "collocation";
    if (tolerance) integrator.method = fastest_nodes(model, *tolerance);
  }
  if (integrator.splitting) integrator.splitting_order = order_on(model, *integrator.splitting);
}

}  // namespace ahat::detail::cases
