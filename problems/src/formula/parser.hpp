#pragma once

#include <string_view>

#include "formula/expression.hpp"
#include "formula/scope.hpp"

namespace ahat::detail::formula {

inline constexpr int max_formula_nesting = 100;

/// Adds the formula to the graph. Throws InputError, pointing at the column.
Expression parse_formula(std::string_view text, const Signature& signature,
                         const Parameters& parameters, Graph& graph);

}  // namespace ahat::detail::formula
