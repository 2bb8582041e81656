#include "store/provenance.hpp"

#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "case/keys.hpp"

namespace ahat::detail::cases {
namespace {

std::string toml_string(std::string_view text) {
  std::string escaped = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') escaped += '\\';
    const bool control = static_cast<unsigned char>(c) < ' ' || c == '\x7F';
    escaped += control ? fmt::format("\\u{:04X}", static_cast<int>(c)) : std::string(1, c);
  }
  return escaped + '"';
}

std::string toml_value(const Value& value) {
  if (value.kind == Value::Kind::text) return toml_string(value.text);
  if (value.kind == Value::Kind::file) {
    const std::string columns = ", columns = " + toml_value({Value::Kind::list, "", value.items});
    return "{ file = " + toml_string(value.text) + (value.items.empty() ? "" : columns) + " }";
  }
  if (value.kind != Value::Kind::list) return value.text;
  std::vector<std::string> items;
  items.reserve(value.items.size());
  for (const Value& item : value.items) items.push_back(toml_value(item));
  return fmt::format("[{}]", fmt::join(items, ", "));
}

}  // namespace

std::string as_toml(const Settings& settings) {
  std::string text;
  for (const std::string& table : settings.tables) {
    text += fmt::format("{}[{}]\n", text.empty() ? "" : "\n", table);
    for (const auto& [key, setting] : settings.by_key) {
      if (table_of(key) != table) continue;
      text += fmt::format("{} = {}\n", name_of(key), toml_value(setting.value));
    }
  }
  return text;
}

}  // namespace ahat::detail::cases
