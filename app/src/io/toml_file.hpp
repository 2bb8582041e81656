#pragma once

#include <filesystem>
#include <string>

#include <toml++/toml.h>

namespace ahat::app {

/// Reads through read_text_file(). Throws InputError, with file:line:column and the line itself.
toml::table read_toml_file(const std::filesystem::path& path);

/// The same for text at hand, which messages call `name`.
toml::table parse_toml(const std::string& text, const std::string& name);

/// "file:line", to open a message about a key or a value.
std::string locate(const toml::source_region& source);

}  // namespace ahat::app
