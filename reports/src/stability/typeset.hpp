#pragma once

#include <string>
#include <string_view>

#include "ahat/detail/evidence.hpp"

// Mathematics as plain text of a readable length.

namespace ahat::detail::reports {

enum class Powers { ascending, descending, even };

/// "= 1 - (1/2)z + (1/12)z²". One that would be too long has its coefficients rounded, after "≈",
/// and its middle left out.
std::string equals_polynomial(const Coefficients& p, char variable,
                              Powers powers = Powers::ascending);

/// "= 1/2", or "≈ 0.333333" if the exact form is long.
std::string equals_number(const Number& x);

/// "3±1.7321i, 4 (twice)": the leftmost few.
std::string list_roots(const Roots& roots);

/// The text in lines of at most 100 characters: `head` opens the first, and the others are indented
/// as far. A line breaks at a space, but not after a sign.
std::string wrap(std::string_view head, std::string_view text);

}  // namespace ahat::detail::reports
