#include "case/callable.hpp"
#include "case/tables.hpp"

namespace ahat::detail::cases {
namespace {

Signature of_whole_state(const CaseDomain& space, const Model& model) {
  return {.state = model.shape().parts == 2 ? "rho" : "u",
          .dimension = space.domain().dimension(),
          .time = true,
          .whole_fields = true,
          .fields = model.binder().names(),
          .own = -1};
}

Observable callable_of_state(const NumberReader& numbers, const CaseDomain& space,
                             const Model& model, const Setting& setting) {
  return bind_reduction(setting, of_whole_state(space, model), numbers.parameters(), space, model);
}

/// A real formula of all the fields.
ParsedFormula formula_of_state(const Settings& settings, const NumberReader& numbers,
                               const CaseDomain& space, const Model& model,
                               const Setting& setting) {
  if (setting.value.kind == Value::Kind::table) {
    setting.reject("must be a formula; a name with a dot in it goes between quotes");
  }
  require_coordinates(setting, space);
  return numbers.real_formula(setting, of_whole_state(space, model),
                              numbers.seed(settings.find("equation.seed")));
}

Observable bind_observable(const Model& model, const Setting& setting, const ParsedFormula& formula,
                           const std::string& role) {
  return setting.with_context(
      [&] { return model.binder().observable(formula.compile<double>(), role); });
}

}  // namespace

std::vector<Observable> read_observables(const Settings& settings, const NumberReader& numbers,
                                         const CaseDomain& space, const Model& model) {
  std::vector<Observable> observables;
  for (const std::string& name : settings.observables) {
    const Setting& setting = *settings.find("observables." + name);
    if (setting.value.callable) {
      observables.push_back({name, callable_of_state(numbers, space, model, setting).value});
      continue;
    }
    const ParsedFormula formula = formula_of_state(settings, numbers, space, model, setting);
    observables.push_back({name, bind_observable(model, setting, formula, "observable").value});
  }
  return observables;
}

std::optional<Observable> read_stop_condition(const Settings& settings, const NumberReader& numbers,
                                              const CaseDomain& space, const Model& model) {
  const Setting* setting = settings.find("time.stop_when");
  if (setting == nullptr) return std::nullopt;
  if (setting->value.callable) return callable_of_state(numbers, space, model, *setting);
  const ParsedFormula condition = formula_of_state(settings, numbers, space, model, *setting);
  if (setting->text().find_first_of("<>") == std::string::npos && !condition.constant()) {
    setting->reject("must compare with <, <=, > or >=, as in \"maximum(u) < 0.01\"");
  }
  return bind_observable(model, *setting, condition.margin(), "condition");
}

}  // namespace ahat::detail::cases
