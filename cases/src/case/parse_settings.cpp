#include <algorithm>
#include <sstream>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"

#include "case/group_key.hpp"
#include "case/keys.hpp"
#include "case/setting.hpp"
#include "formats/toml_file.hpp"

namespace ahat::detail::cases {
namespace {

using Kind = Value::Kind;

/// The names in one text or a list of texts. Empty if the value is anything else.
std::vector<Value> column_names(const Value& value) {
  std::vector<Value> names = value.kind == Kind::list ? value.items : std::vector{value};
  const auto is_name = [](const Value& name) { return name.kind == Kind::text; };
  return std::ranges::all_of(names, is_name) ? names : std::vector<Value>();
}

using Entry = std::pair<const toml::key*, const toml::node*>;

/// A table sorts its keys, and this puts them back into the order of the document.
std::vector<Entry> entries_of(const toml::table& table) {
  std::vector<Entry> entries;
  for (const auto& entry : table) entries.emplace_back(&entry.first, &entry.second);
  std::ranges::stable_sort(entries, {}, [](const Entry& entry) {
    const toml::source_position start = entry.first->source().begin;
    return std::pair(start.line, start.column);
  });
  return entries;
}

/// Whether a table under this key is a group of settings, and not one value.
bool groups_settings(std::string_view key) {
  if (const auto parts = GroupKey::of(key)) return parts->rest.size() < 2;
  return !fault_of_table(key) || key == "ground_state.mass" ||
         (table_of(key) == "fields" && !field_of(key));
}

/// No setting lies deeper than materials.NAME.FIELD.rate.file, even as the value of a --set.
constexpr int deepest_table = 6;

/// The key of an entry of a table.
std::string key_within(const std::string& table, std::string_view name) {
  const bool has_groups = table == "walls" || table == "materials";
  return has_groups ? GroupKey{table, std::string(name)}.text() : fmt::format("{}.{}", table, name);
}

Value value_of(const toml::node& node, const TypedDecimals& as_typed, int depth);

Value table_value(const toml::table& table, const TypedDecimals& as_typed, int depth) {
  Value entries{Kind::table};
  for (const auto& [key, item] : entries_of(table)) {
    entries.keys.emplace_back(*key);
    entries.places.push_back(locate(key->source()));
    entries.items.push_back(depth < deepest_table ? value_of(*item, as_typed, depth + 1) : Value{});
  }
  return entries;
}

/// A table at the top, such as [mesh], may have a key `file` of its own.
Value value_of(const toml::node& node, const TypedDecimals& as_typed, int depth) {
  if (const auto* text = node.as_string()) return {Kind::text, text->get()};
  if (const auto* whole = node.as_integer()) return {Kind::number, std::to_string(whole->get())};
  if (const auto* real = node.as_floating_point()) return {Kind::number, as_typed(*real)};
  if (const auto* array = node.as_array()) {
    Value list{Kind::list};
    for (const toml::node& item : *array) list.items.push_back(value_of(item, as_typed, depth));
    return list;
  }
  if (const auto* table = node.as_table()) {
    Value entries = table_value(*table, as_typed, depth);
    return depth > 1 ? as_file_if_named(std::move(entries)) : entries;
  }
  std::ostringstream shown;
  shown << toml::node_view(node);
  return {Kind::other, shown.str()};
}

/// What is no TOML value is a string.
Value read_override_value(std::string_view text) {
  const std::string document = fmt::format("value = {}", text);
  try {
    const toml::table table = parse_toml(document, "--set");
    if (table.size() == 1) return value_of(*table.get("value"), TypedDecimals(document), 2);
  } catch (const InputError&) {
  }
  return {Kind::text, std::string(text)};
}

/// Turns KEY.file or KEY.columns into the whole of KEY, with the other part as it was.
Setting whole_file_setting(const Setting& part, const Settings& settings) {
  Setting whole{part.key.substr(0, part.key.rfind('.')), part.place, {Kind::file}};
  const Setting* before = settings.find(whole.key);
  const bool had_file = before != nullptr && before->names_file();
  if (part.key.ends_with(".file")) {
    whole.value.text = part.text();
    if (had_file) whole.value.items = before->value.items;
    return whole;
  }
  if (!had_file) part.reject(fmt::format("needs a file; set {}.file first", abridge(whole.key)));
  whole.value.text = before->value.text;
  whole.value.items = column_names(part.value);
  if (whole.value.items.empty()) part.reject("must be a name, or a list such as [\"Re\", \"Im\"]");
  return whole;
}

/// The total mass and the masses of the fields exclude each other.
void erase_other_masses(const std::string& key, Settings& settings) {
  const std::string total = "ground_state.mass";
  if (key.starts_with(total + '.')) settings.by_key.erase(total);
  if (key != total) return;
  std::erase_if(settings.by_key,
                [&](const auto& entry) { return entry.first.starts_with(total + '.'); });
}

/// A wall's value excludes its other keys, and an empty table all that it held.
void erase_other_conditions(const Setting& setting, Settings& settings) {
  const auto key = GroupKey::of(setting.key);
  if (!key || (key->table != "walls" && !setting.is_empty_table())) return;
  for (const Setting* other : settings_of(settings, key->table, key->group, key->field(setting))) {
    const bool is_value = GroupKey::of(other->key).value().name(*other) == "value";
    const bool conflicts = setting.is_empty_table() || is_value != (key->name(setting) == "value");
    if (conflicts && !other->is_override()) settings.by_key.erase(std::string(other->key));
  }
}

std::string place_of_item(const Value& table, std::size_t k, const Settings& settings) {
  return table.places.empty() ? settings.file.string() : table.places[k];
}

void add_settings(const std::string& prefix, const Value& table, Settings& settings) {
  for (std::size_t k = 0; k < table.keys.size(); ++k) {
    const Value& item = table.items[k];
    const std::string key = key_within(prefix, table.keys[k]);
    const std::string place = place_of_item(table, k, settings);
    const bool is_field = item.kind == Kind::table && prefix == "fields";
    if (is_field) settings.add_field({table.keys[k], place});
    const bool names_file = GroupKey::of(prefix) && std::ranges::count(item.keys, "file") > 0;
    if (is_field || (!item.keys.empty() && !names_file && groups_settings(key))) {
      add_settings(key, item, settings);
    } else {
      settings.put({key, place, item});
    }
  }
}

}  // namespace

void apply_override(Setting setting, Settings& settings) {
  erase_other_masses(setting.key, settings);
  if (const Value& table = setting.value; !table.keys.empty() && groups_settings(setting.key)) {
    for (std::size_t k = 0; k < table.keys.size(); ++k) {
      apply_override({key_within(setting.key, table.keys[k]), setting.place, table.items[k]},
                     settings);
    }
    return;
  }
  if (setting.is_empty_table() && !fault_of_table(setting.key)) {
    return void(settings.tables.insert(setting.key));
  }
  const std::string_view name = name_of(setting.key);
  const bool names_are_free =
      table_of(setting.key) == "observables" || table_of(setting.key) == "ground_state";
  if (!names_are_free && (name.ends_with(".file") || name.ends_with(".columns"))) {
    setting = whole_file_setting(setting, settings);
  }
  if (std::ranges::count(step_keys, setting.key) > 0) {
    for (const std::string_view key : step_keys) settings.by_key.erase(std::string(key));
  }
  if (setting.key == "time.steps" || setting.key == "time.step") {
    const Setting* max_step = settings.find("time.max_step");  // it goes with the file's tolerance
    if (max_step != nullptr && !max_step->is_override()) settings.by_key.erase("time.max_step");
  }
  erase_other_conditions(setting, settings);
  settings.tables.emplace(table_of(setting.key));
  settings.put(std::move(setting));
}

void remove_setting(const std::string& key, Settings& settings) {
  const auto parts = GroupKey::of(key);
  const std::string removed = parts ? parts->text() : key;
  const auto is_removed = [&](const std::string& other) {
    return other == removed || other.starts_with(removed + '.');
  };
  std::erase_if(settings.by_key, [&](const auto& entry) { return is_removed(entry.first); });
  std::erase_if(settings.fields,
                [&](const FieldTable& field) { return is_removed("fields." + field.name); });
  std::erase_if(settings.observables,
                [&](const std::string& name) { return is_removed("observables." + name); });
  settings.tables.erase(removed);
}

Setting parse_override(std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) {
    throw InputError(
        fmt::format("--set {}: must be KEY=VALUE, as in --set time.steps=40", abridge(assignment)));
  }
  return {std::string(trim(assignment.substr(0, equals))), "",
          read_override_value(trim(assignment.substr(equals + 1)))};
}

Value as_file_if_named(Value table) {
  Value file{Kind::file};
  bool has_path = false;
  for (std::size_t k = 0; k < table.keys.size(); ++k) {
    if (table.keys[k] == "columns") file.items = column_names(table.items[k]);
    if (table.keys[k] != "file" || table.items[k].kind != Kind::text) continue;
    file.text = table.items[k].text;
    has_path = true;
  }
  if (has_path && table.keys.size() == (file.items.empty() ? 1 : 2)) return file;
  return table;
}

Settings settings_from(const Value& tables, const std::filesystem::path& file) {
  Settings settings{file};
  for (std::size_t k = 0; k < tables.keys.size(); ++k) {
    const std::string& name = tables.keys[k];
    const Value& table = tables.items[k];
    const std::string place = place_of_item(tables, k, settings);
    const auto fault = fault_of_table(name);
    if (table.kind != Kind::table && fault) {
      settings.by_key.emplace(name, Setting{name, place, table});
    } else if (fault) {
      throw InputError(fmt::format("{}: {}", place, *fault));
    } else if (table.kind != Kind::table) {
      throw InputError(
          fmt::format("{0}: {1} must be a table, written [{1}] above its keys", place, name));
    } else {
      settings.tables.insert(name);
      add_settings(name, table, settings);
    }
  }
  return settings;
}

Settings parse_settings(const std::string& document, const std::filesystem::path& file) {
  const toml::table tables = parse_toml(document, file.string());
  return settings_from(table_value(tables, TypedDecimals(document), 0), file);
}

}  // namespace ahat::detail::cases
