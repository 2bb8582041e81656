#include "store/provenance.hpp"

#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "case/group_key.hpp"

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
  if (value.kind == Value::Kind::text || value.array || value.callable)
    return toml_string(value.text);
  if (value.kind == Value::Kind::file) {
    const std::string columns = ", columns = " + toml_value({Value::Kind::list, "", value.items});
    return "{ file = " + toml_string(value.text) + (value.items.empty() ? "" : columns) + " }";
  }
  if (value.kind == Value::Kind::table) return "{}";
  if (value.kind != Value::Kind::list) return value.text;
  std::vector<std::string> items;
  items.reserve(value.items.size());
  for (const Value& item : value.items) items.push_back(toml_value(item));
  return fmt::format("[{}]", fmt::join(items, ", "));
}

std::string toml_line(std::string_view key, const Setting& setting) {
  return fmt::format("{} = {}\n", key, toml_value(setting.value));
}

/// The key within its table. The name of a wall or a material may be any text.
std::string toml_key(const std::string& key, const std::string& table) {
  const auto parts = GroupKey::of(key);
  if (!parts) return key.substr(table.size() + 1);
  std::string text = toml_string(parts->group);
  for (const std::string& part : parts->rest) text += '.' + part;
  return text;
}

/// The table with the keys that start with its name.
std::string toml_table(const std::string& table, const Settings& settings) {
  std::string text = fmt::format("[{}]\n", table);
  for (const auto& [key, setting] : settings.by_key) {
    if (key.starts_with(table + '.')) text += toml_line(toml_key(key, table), setting);
  }
  return text;
}

}  // namespace

/// Fields and observables keep their order.
std::string as_toml(const Settings& settings) {
  std::vector<std::string> tables;
  for (const std::string& table : settings.tables) {
    if (table == "fields") {
      for (const FieldTable& field : settings.fields) {
        tables.push_back(toml_table("fields." + field.name, settings));
      }
    } else if (table == "observables") {
      std::string& text = tables.emplace_back("[observables]\n");
      for (const std::string& name : settings.observables) {
        text += toml_line(toml_string(name), *settings.find("observables." + name));
      }
    } else {
      tables.push_back(toml_table(table, settings));
    }
  }
  return fmt::format("{}", fmt::join(tables, "\n"));
}

}  // namespace ahat::detail::cases
