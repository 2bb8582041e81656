#pragma once

#include <string>
#include <string_view>

namespace ahat::detail::cases {

/// Throws InputError if a file that starts so cannot be text. It says what the file is instead.
void require_text(std::string_view start, std::string_view name);

/// A user's text as UTF-8 with "\n" ending its lines, whether it was saved as UTF-8, UTF-16, UTF-32
/// or Latin-1, with or without a byte-order mark. Throws InputError if it is no text.
std::string decode_text(std::string bytes, std::string_view name);

}  // namespace ahat::detail::cases
