#include "formula/scope.hpp"

#include <numbers>

namespace ahat::detail::formula {

std::vector<std::pair<std::string_view, Variable>> arguments_of(const Signature& signature) {
  const auto [state, dimension, time] = signature;
  std::vector<std::pair<std::string_view, Variable>> list;
  if (!state.empty()) list.emplace_back(state, Variable::state);
  if (dimension > 0) list.emplace_back("x", Variable::x);
  if (dimension > 1) list.emplace_back("y", Variable::y);
  if (dimension > 2) list.emplace_back("z", Variable::z);
  if (time) list.emplace_back("t", Variable::t);
  return list;
}

bool is_variable_name(std::string_view name) {
  return name == "u" || name == "rho" || name == "x" || name == "y" || name == "z" || name == "t";
}

const Parameters& built_in_constants() {
  static const Parameters constants{
      {"pi", std::numbers::pi}, {"i", {0, 1}}, {"e", std::numbers::e}};
  return constants;
}

}  // namespace ahat::detail::formula
