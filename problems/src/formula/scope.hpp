#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/detail/parsed_formula.hpp"

#include "formula/expression.hpp"

namespace ahat::detail::formula {

/// The inputs that a formula has used so far, as variables of its graph. The state of its own field
/// comes first.
class Inputs {
 public:
  Inputs(const Signature& signature, Graph& graph);

  Graph& graph() const { return graph_; }
  const std::vector<Input>& list() const { return list_; }

  /// Throws InputError if there are too many.
  Real operator()(const Input& input);

  Expression field(int component);
  Real density(int component) { return (*this)({Input::Kind::density, component}); }

  /// |z|. That of a complex field is the root of its density, which tells that its phase plays no
  /// part.
  Real modulus(Expression z);

 private:
  Graph& graph_;
  int parts_;
  std::vector<Input> list_;
};

/// The names that have a value in a formula of this signature.
std::vector<std::string> variable_names(const Signature& signature);

/// Empty unless the name is one of them.
std::optional<Expression> find_variable(std::string_view name, const Signature& signature,
                                        Inputs& inputs);

/// Whether symbols have a variable of this name.
bool is_wave_number(std::string_view name);

/// pi, i and e. A parameter may take the name of the last.
const Parameters& built_in_constants();

}  // namespace ahat::detail::formula
