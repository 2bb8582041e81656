#pragma once

#include <filesystem>
#include <span>
#include <string_view>

namespace ahat::app {

/// Makes a folder for output, with its parents. Throws InputError if a file has its name, and
/// std::system_error if it cannot be made or written to.
void make_folder(const std::filesystem::path& folder);

/// Replaces the file at once, so that a reader finds either the old one or all of the new one.
/// Makes its folder if need be. Throws std::system_error, and then leaves the old file alone.
void write_file(const std::filesystem::path& path, std::string_view bytes);

template <class T>
std::string_view bytes_of(std::span<const T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

}  // namespace ahat::app
