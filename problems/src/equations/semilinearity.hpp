#pragma once

#include <optional>
#include <span>
#include <string>

#include "equations/linear_parts.hpp"

namespace ahat::detail {

/// Empty if each derivative that the coefficient takes of a field is of lower order than the linear
/// part of that field, along the same axes. Only then does stability for L say anything.
std::optional<std::string> why_not_semilinear(const Coefficient& coefficient,
                                              const FieldSet& fields,
                                              std::span<const LinearPart> parts);

}  // namespace ahat::detail
