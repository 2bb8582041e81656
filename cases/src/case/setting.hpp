#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/detail/setting_value.hpp"
#include "ahat/error.hpp"

namespace ahat::detail::cases {

/// Returns f(). An InputError from it goes to context.reject(), which throws it with its place in
/// the case.
template <class Context, class F>
auto in_context_of(const Context& context, const F& f) {
  try {
    return f();
  } catch (const InputError& error) {
    context.reject(error);
  }
}

/// A case has one of these keys.
inline constexpr std::string_view step_keys[] = {"time.steps", "time.step", "time.tolerance"};

using Warnings = std::vector<std::string>;

/// A key with its value, and where the user gave it.
struct Setting {
  std::string key;    ///< "time.steps"
  std::string place;  ///< "file:line"; empty if it came from --set
  Value value{};

  bool is_override() const { return place.empty(); }

  bool is_empty_table() const { return value.kind == Value::Kind::table && value.keys.empty(); }

  /// Whether the value is the path of an input file.
  bool names_file() const;

  /// The remark, after the place, the key and the value.
  std::string about(std::string_view remark) const;

  /// Throws InputError with about(rule).
  [[noreturn]] void reject(std::string_view rule) const;

  /// Returns f(). An InputError from it is thrown again with this setting's place, key and value.
  template <class F>
  auto with_context(const F& f) const {
    return in_context_of(*this, f);
  }
  [[noreturn]] void reject(const InputError& error) const;

  /// A setting for each item of a list, or this one alone.
  std::vector<Setting> items() const;

  /// The text of a number or a string.
  const std::string& text() const;

  /// The one of `choices` that the value spells, whatever its case, hyphens and umlauts.
  std::string choice(const std::vector<std::string>& choices) const;
};

/// A table [fields.NAME].
struct FieldTable {
  std::string name;
  std::string place;  ///< as that of a Setting

  /// Throws InputError with the place and the table.
  [[noreturn]] void reject(std::string_view rule) const;
  [[noreturn]] void reject(const InputError& error) const { reject(error.what()); }
};

/// The keys and values of a case, after its overrides.
struct Settings {
  std::filesystem::path file;
  std::map<std::string, Setting, std::less<>> by_key{};
  std::set<std::string, std::less<>> tables{};  ///< with the empty ones

  // These two keep the order in which they were given.
  std::vector<FieldTable> fields{};
  std::vector<std::string> observables{};

  std::string name() const { return file.stem().string(); }
  bool has_table(std::string_view name) const { return tables.contains(name); }

  /// Adds a setting, or replaces that of the same key. A field that it belongs to is added too.
  void put(Setting setting);
  void add_field(const FieldTable& field);

  /// It is empty without [fields], when the one field is u.
  std::vector<std::string> field_names() const;
  int field_count() const { return std::max(static_cast<int>(fields.size()), 1); }

  /// Null if the key is not given.
  const Setting* find(std::string_view key) const;

  /// What a key such as "rate" is for one field: its own setting, or else the default for all.
  const Setting* find(int field, std::string_view name) const;

  /// `example` is a value to suggest if the key is missing.
  const Setting& require(std::string_view key, std::string_view example) const;

  /// The path of a { file = "..." }, which is relative to the case's folder.
  std::filesystem::path path_of(const Value& value) const;

  /// Throws the error again, with the place of the key that its field() names.
  [[noreturn]] void reject(const InputError& error) const;

  template <class F>
  auto with_context(const F& f) const {
    return in_context_of(*this, f);
  }
};

/// Replaces the setting of the same key, and any that it excludes. A key that ends in .file or
/// .columns replaces that part of a file's setting. A table stands for each of its keys.
void apply_override(Setting setting, Settings& settings);

/// Removes a key, or a table with all its keys. It does nothing if there is none.
void remove_setting(const std::string& key, Settings& settings);

/// Reads "table.key=value". Throws InputError.
Setting parse_override(std::string_view assignment);

/// The file that a table such as { file = "u.csv", columns = "T" } names, or else the table.
Value as_file_if_named(Value table);

/// From a table that holds the tables of a case. Throws InputError for an unknown table.
Settings settings_from(const Value& tables, const std::filesystem::path& file);

/// Reads the decoded text of a case file. Throws InputError for bad syntax or an unknown table.
Settings parse_settings(const std::string& document, const std::filesystem::path& file);

}  // namespace ahat::detail::cases
