#include "formula/scope.hpp"

#include <algorithm>
#include <numbers>

#include <fmt/format.h>

#include "ahat/detail/formula_tokens.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "formula/field_calls.hpp"
#include "formula/functions.hpp"
#include "formula/outline.hpp"

namespace ahat::detail::formula {
namespace {

std::vector<std::string> field_names(const Signature& signature) {
  if (signature.state.empty()) return {};
  if (signature.fields.empty()) return {"u"};
  return {signature.fields.begin(), signature.fields.end()};
}

std::string coordinate_name(const Signature& signature, int axis) {
  return fmt::format("{}{}", signature.is_symbol ? "k" : "", "xyz"[axis]);
}

}  // namespace

Inputs::Inputs(const Signature& signature, Graph& graph)
    : graph_(graph), parts_(signature.parts()) {
  if (!signature.state.empty() && signature.own >= 0) (*this)(signature.own_state());
}

Real Inputs::operator()(const Input& input) {
  const auto number = static_cast<int>(std::ranges::find(list_, input) - list_.begin());
  if (number == max_inputs) {
    throw InputError(
        fmt::format("the formula passes the limit of {} fields and operations", max_inputs));
  }
  if (number == std::ssize(list_)) list_.push_back(input);
  return graph_.input(number, input.kind == Input::Kind::density);
}

Expression Inputs::field(int component) {
  const Real re = (*this)({Input::Kind::field, component, 0});
  if (parts_ == 1) return re;
  return {re, (*this)({Input::Kind::field, component, 1})};
}

Real Inputs::modulus(Expression z) {
  const Node node = z.re.node();
  if (!z.is_real() && node.operation == Operation::variable && node.variable == Variable::state) {
    const Input input = list_[node.input];
    const bool is_field = input.kind == Input::Kind::field && input.part == 0;
    if (is_field && field(input.component).im.id == z.im.id) {
      return apply(Operation::sqrt, density(input.component));
    }
  }
  return formula::modulus(z);
}

std::vector<std::string> variable_names(const Signature& signature) {
  std::vector<std::string> names = field_names(signature);
  if (signature.parts() == 2) names.insert(names.begin(), "rho");
  for (int axis = 0; axis < signature.dimension; ++axis) {
    names.push_back(coordinate_name(signature, axis));
  }
  if (signature.is_symbol) names.emplace_back("k2");
  if (signature.time) names.emplace_back("t");
  return names;
}

/// Where no field is the formula's own, rho is the density of all fields together.
std::optional<Expression> find_variable(std::string_view name, const Signature& signature,
                                        Inputs& inputs) {
  Graph& graph = inputs.graph();
  const std::vector<std::string> fields = field_names(signature);
  if (const auto found = std::ranges::find(fields, name); found != fields.end()) {
    return inputs.field(static_cast<int>(found - fields.begin()));
  }
  if (name == "t" && signature.time) return graph.variable(Variable::t);
  for (int axis = 0; axis < signature.dimension; ++axis) {
    if (name == coordinate_name(signature, axis)) return graph.variable(coordinate(axis));
  }
  Real sum = graph.constant(0);
  if (name == "rho" && signature.parts() == 2) {
    if (signature.own >= 0) return inputs.density(signature.own);
    for (int c = 0; c < signature.components(); ++c) sum = sum + inputs.density(c);
    return sum;
  }
  if (name != "k2" || !signature.is_symbol) return std::nullopt;
  for (int axis = 0; axis < signature.dimension; ++axis) {
    sum = sum + graph.variable(coordinate(axis)) * graph.variable(coordinate(axis));
  }
  return sum;
}

bool is_variable_name(std::string_view name) {
  return name == "u" || name == "rho" || name == "x" || name == "y" || name == "z" || name == "t";
}

bool is_wave_number(std::string_view name) {
  return name == "kx" || name == "ky" || name == "kz" || name == "k2";
}

void require_field_name(std::string_view name) {
  if (!is_name(name)) {
    throw InputError("fields", fmt::format("'{}' cannot name a field: a name is a letter, then "
                                           "letters, digits or _",
                                           abridge(name)));
  }
  if ((is_variable_name(name) && name != "u") || is_wave_number(name) ||
      built_in_constants().contains(name) || find_function(name) != nullptr ||
      find_operation(name) != nullptr) {
    throw InputError("fields", fmt::format("the name '{0}' is taken, since formulas have their own "
                                           "'{0}': choose another for the field",
                                           name));
  }
}

const Parameters& built_in_constants() {
  static const Parameters constants{
      {"pi", std::numbers::pi}, {"i", {0, 1}}, {"e", std::numbers::e}};
  return constants;
}

}  // namespace ahat::detail::formula
