#pragma once

#include <string>
#include <string_view>

#include "ahat/detail/formula_tokens.hpp"

#include "formula/scope.hpp"

// Why a formula is refused. Each reason suggests a remedy only if that is very likely what was
// meant.

namespace ahat::detail::formula {

std::string unknown_function(std::string_view name);

std::string unknown_name(std::string_view name, const Signature& signature,
                         const Parameters& parameters);

/// For a name, a number or a '(' that follows the last token of a whole value.
std::string missing_operator(const Token& last, const Token& next, const Signature& signature,
                             const Parameters& parameters);

}  // namespace ahat::detail::formula
