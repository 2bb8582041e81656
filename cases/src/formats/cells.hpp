#pragma once

#include <string_view>
#include <vector>

namespace ahat::detail::cases {

/// Views into a line of a table, trimmed and without their quotes.
using Cells = std::vector<std::string_view>;

/// As a separator, any run of spaces and tabs.
inline constexpr char blanks = ' ';

/// A semicolon, a comma or `blanks`.
char separator_of(std::string_view line);

/// Splits at each separator outside quotes and parentheses, and drops empty cells at the end.
void split(std::string_view line, char separator, Cells& cells);
Cells cells_of(std::string_view line, char separator);

}  // namespace ahat::detail::cases
