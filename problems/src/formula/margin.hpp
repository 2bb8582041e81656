#pragma once

#include "formula/expression_graph.hpp"

namespace ahat::detail::formula {

/// As ParsedFormula::margin().
ExpressionGraph margin_of(const ExpressionGraph& condition);

}  // namespace ahat::detail::formula
