#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace ahat::app {

inline constexpr std::size_t max_text_bytes = std::size_t{1} << 20;

/// The bytes of a user's file or pipe. Throws InputError if it is unreadable or holds more.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);

/// A user's text as UTF-8 with "\n" ending its lines, whether it was saved as UTF-8, UTF-16, UTF-32
/// or Latin-1, with or without a byte-order mark. Throws InputError if it is no text.
std::string read_text_file(const std::filesystem::path& path,
                           std::size_t max_bytes = max_text_bytes);

}  // namespace ahat::app
