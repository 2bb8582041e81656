#pragma once

#include <string_view>

#include "formula/expression_graph.hpp"
#include "formula/scope.hpp"

namespace ahat::detail::formula {

inline constexpr int max_formula_nesting = 100;
inline constexpr int max_operation_nesting = 8;

/// Throws InputError, pointing at the column.
ExpressionGraph parse_formula(std::string_view text, const Signature& signature,
                              const Parameters& parameters, std::uint64_t seed);

}  // namespace ahat::detail::formula
