#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <toml++/toml.h>

namespace ahat::detail::cases {

/// Reads through read_text_file(). Throws InputError, with file:line:column and the line itself.
toml::table read_toml_file(const std::filesystem::path& path);

/// The same for text at hand, which messages call `name`.
toml::table parse_toml(const std::string& text, const std::string& name);

/// The decimals of a document with all the digits that were typed, which its parser has rounded.
class TypedDecimals {
 public:
  explicit TypedDecimals(std::string_view document);

  std::string operator()(const toml::value<double>& decimal) const;

 private:
  std::string characters_;  ///< the first byte of each, so that a column is an offset
  std::vector<std::size_t> line_starts_{0};
};

/// "file:line", to open a message about a key or a value.
std::string locate(const toml::source_region& source);

}  // namespace ahat::detail::cases
