#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace ahat::detail::cases {

inline constexpr std::size_t max_text_bytes = std::size_t{1} << 20;

/// The bytes of a user's file or pipe. Throws InputError if it is unreadable or holds more.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);

/// The same, through decode_text(). What is no text is refused after its first block.
std::string read_text_file(const std::filesystem::path& path,
                           std::size_t max_bytes = max_text_bytes);

/// Why the file could not be opened, from the errno and from what is usually wrong with a name.
std::string why_unreadable(const std::filesystem::path& path, int error);

/// Throws InputError if a file that starts so cannot be text. It says what the file is instead.
void require_text(std::string_view start, std::string_view name);

/// A user's text as UTF-8 with "\n" ending its lines, whether it was saved as UTF-8, UTF-16, UTF-32
/// or Latin-1, with or without a byte-order mark. Throws InputError if it is no text.
std::string decode_text(std::string bytes, std::string_view name);

}  // namespace ahat::detail::cases
