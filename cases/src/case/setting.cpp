#include "case/setting.hpp"

#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/text.hpp"

#include "case/group_key.hpp"
#include "case/keys.hpp"

namespace ahat::detail::cases {

std::string Value::show() const {
  if (kind == Kind::text) return '"' + text + '"';
  if (kind == Kind::file) {
    const std::string columns = Value{Kind::list, "", items}.show();
    return fmt::format("{{ file = \"{}\"{} }}", text,
                       items.empty() ? "" : ", columns = " + columns);
  }
  if (kind == Kind::table) {
    return keys.empty() ? "{}" : fmt::format("{{ {} = ... }}", fmt::join(keys, " = ..., "));
  }
  if (kind != Kind::list) return text;
  std::vector<std::string> shown;
  shown.reserve(items.size());
  for (const Value& item : items) shown.push_back(item.show());
  return fmt::format("[{}]", fmt::join(shown, ", "));
}

bool Setting::names_file() const {
  const bool takes_path = table_of(key) == "matrices" || key == "mesh.file";
  return value.kind == Value::Kind::file || (takes_path && value.is_scalar());
}

std::string Setting::about(std::string_view remark) const {
  return fmt::format("{} {} = {}: {}", is_override() ? "--set" : place + ':', abridge(key),
                     abridge(value.show()), remark);
}

void Setting::reject(std::string_view rule) const { throw InputError(about(rule)); }

void Setting::reject(const InputError& error) const {
  std::string_view rule = error.what();
  const std::size_t colon = rule.find(": ");
  const bool repeats_value = rule.starts_with(error.field() + " = ");
  if (repeats_value && colon != std::string_view::npos) rule.remove_prefix(colon + 2);
  reject(rule);
}

std::vector<Setting> Setting::items() const {
  if (value.kind != Value::Kind::list) return {*this};
  std::vector<Setting> settings;
  settings.reserve(value.items.size());
  for (const Value& item : value.items) settings.push_back({key, place, item});
  return settings;
}

const std::string& Setting::text() const {
  if (value.kind == Value::Kind::file) reject("cannot come from a file");
  if (value.kind == Value::Kind::array) reject("cannot be an array");
  if (value.kind == Value::Kind::callable) reject("cannot be a callable");
  if (!value.is_scalar()) reject("must be a number, or text between quotes");
  return value.text;
}

std::string Setting::choice(const std::vector<std::string>& choices) const {
  if (const auto match = match_choice(text(), choices)) return *match;
  std::vector<std::string> quoted = choices;
  for (std::string& choice : quoted) choice = fmt::format("\"{}\"", choice);
  const auto meant = nearest(value.text, choices);
  reject(fmt::format("must be {}{}", list_of(quoted, "or"),
                     meant ? fmt::format("; did you mean \"{}\"?", *meant) : ""));
}

void FieldTable::reject(std::string_view rule) const {
  throw InputError(fmt::format("{} [fields.{}]: {}", place.empty() ? "--set" : place + ':',
                               abridge(name), rule));
}

void Settings::put(Setting setting) {
  if (auto parts = GroupKey::of(setting.key)) {
    setting.key = parts->text();
    while (!parts->rest.empty()) {  // the tables above it are no longer empty
      parts->rest.pop_back();
      const Setting* above = find(parts->text());
      if (above != nullptr && above->is_empty_table()) by_key.erase(parts->text());
    }
  }
  const std::string key = setting.key;
  if (const auto field = field_of(key)) add_field({std::string(*field), setting.place});
  if (table_of(key) == "observables" && find(key) == nullptr)
    observables.emplace_back(name_of(key));
  by_key.insert_or_assign(key, std::move(setting));
}

void Settings::add_field(const FieldTable& field) {
  tables.insert("fields");
  if (std::ranges::count(fields, field.name, &FieldTable::name) == 0) fields.push_back(field);
}

std::vector<std::string> Settings::field_names() const {
  std::vector<std::string> names;
  names.reserve(fields.size());
  for (const FieldTable& field : fields) names.push_back(field.name);
  return names;
}

const Setting* Settings::find(int field, std::string_view name) const {
  const Setting* own =
      fields.empty() ? nullptr : find(fmt::format("fields.{}.{}", fields[field].name, name));
  return own != nullptr ? own : find(default_key(name));
}

const Setting* Settings::find(std::string_view key) const {
  const auto found = by_key.find(key);
  return found != by_key.end() ? &found->second : nullptr;
}

const Setting& Settings::require(std::string_view key, std::string_view example) const {
  if (const Setting* setting = find(key)) return *setting;
  throw InputError(fmt::format("{}: {} is missing; under [{}], write for example {} = {}",
                               file.string(), key, table_of(key), name_of(key), example));
}

std::filesystem::path Settings::path_of(const Value& value) const {
  return file.parent_path() / value.text;
}

/// The library calls the key of a named field "a.rate".
void Settings::reject(const InputError& error) const {
  const std::string& wanted = error.field();
  if (const Setting* setting = find_in_groups(*this, wanted)) setting->reject(error);
  for (int field = 0; field < std::ssize(fields); ++field) {
    if (!table_of(wanted).empty() && table_of(wanted) != fields[field].name) continue;
    if (const Setting* setting = find(field, name_of(wanted))) setting->reject(error);
  }
  for (const auto& [key, setting] : by_key) {
    // These reuse names, and are checked as they are read.
    const std::string_view table = table_of(key);
    if (table == "parameters" || table == "ground_state" || table == "observables") continue;
    if (name_of(key) == wanted && !GroupKey::of(key)) setting.reject(error);
  }
  throw InputError(fmt::format("{}: {}", file.string(), error.what()));
}

}  // namespace ahat::detail::cases
