#pragma once

#include "domains/space.hpp"
#include "formula/expression_graph.hpp"

namespace ahat::detail {

class FieldSet;

/// How an expression goes on beyond the walls of each axis, as far as its form and the boundary
/// conditions of the fields tell.
Continuations continuations_of(const formula::ExpressionGraph& f, const FieldSet& fields);

}  // namespace ahat::detail
