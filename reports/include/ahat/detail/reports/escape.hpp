#pragma once

#include <string>
#include <string_view>

namespace ahat::detail::reports {

/// Text for an HTML or XML element or quoted attribute. What XML cannot hold (control characters,
/// bytes that are no UTF-8) becomes U+FFFD.
std::string escape_markup(std::string_view text);

/// Text for one cell of a CSV file (RFC 4180). An apostrophe goes before what a spreadsheet would
/// run as a formula.
std::string escape_csv(std::string_view text);

}  // namespace ahat::detail::reports
