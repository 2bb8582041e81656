#pragma once

#include <string_view>

#include "domains/space.hpp"
#include "formula/field_operation.hpp"

namespace ahat::detail {

/// A map that ignores its input and gives random numbers. Each depends on the operation's seed and
/// draw, on the coefficient's name and on the index of its point, and so not on threads or ranks.
FieldMapFactory noise(const Layout& layout, const FieldOperation& operation, std::string_view name);

}  // namespace ahat::detail
