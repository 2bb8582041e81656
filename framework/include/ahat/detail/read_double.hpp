#pragma once

#include <charconv>

namespace ahat::detail {

/// std::from_chars for a double, which libc++ lacks before version 20.
std::from_chars_result read_double(const char* first, const char* last, double& value);

/// What read_double() does there.
std::from_chars_result read_double_by_strtod(const char* first, const char* last, double& value);

}  // namespace ahat::detail
