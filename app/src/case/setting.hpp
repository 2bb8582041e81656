#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/error.hpp"

namespace ahat::app {

/// Returns f(), and hands an InputError from it to culprit.reject(), which throws it anew.
template <class Culprit, class F>
auto blame_on(const Culprit& culprit, const F& f) {
  try {
    return f();
  } catch (const InputError& error) {
    culprit.reject(error);
  }
}

/// A case has one of these keys.
inline constexpr std::string_view step_keys[] = {"time.steps", "time.step", "time.tolerance"};

/// A value of a case. A number is kept as typed, so that 40, "40" and "2*20" all read alike.
struct Value {
  enum class Kind { number, text, file, list, other };

  Kind kind = Kind::other;
  std::string text{};  ///< for a file, its path as typed
  std::vector<Value> items{};

  bool is_scalar() const { return kind == Kind::number || kind == Kind::text; }

  /// In TOML's notation.
  std::string show() const;
};

/// A key with its value, and where the user gave it.
struct Setting {
  std::string key;    ///< "time.steps"
  std::string place;  ///< "file:line"; empty if it came from --set
  Value value{};

  bool is_override() const { return place.empty(); }

  /// Whether the value is the path of an input file.
  bool names_file() const;

  /// Throws InputError, naming the place, the key, the value and the rule.
  [[noreturn]] void reject(std::string_view rule) const;

  /// Returns f(), and lays an InputError from it at this setting's door.
  template <class F>
  auto blame(const F& f) const {
    return blame_on(*this, f);
  }
  [[noreturn]] void reject(const InputError& error) const;

  /// A setting for each item of a list, or this one alone.
  std::vector<Setting> items() const;

  /// The text of a number or a string.
  const std::string& text() const;

  /// The one of `choices` that the value spells, whatever its case, hyphens and umlauts.
  std::string choice(const std::vector<std::string>& choices) const;
};

/// All that a case file and its overrides say, under keys that exist.
struct Settings {
  std::filesystem::path file;
  std::map<std::string, Setting, std::less<>> by_key{};
  std::set<std::string, std::less<>> tables{};  ///< with the empty ones

  bool has_table(std::string_view name) const { return tables.contains(name); }

  /// Null if the key is not given.
  const Setting* find(std::string_view key) const;

  /// `example` is a value to suggest if the key is missing.
  const Setting& require(std::string_view key, std::string_view example) const;

  /// Where a { file = "..." } leads.
  std::filesystem::path path_of(const Value& value) const;

  /// Throws the library's error anew, for the key that its field() stands for.
  [[noreturn]] void reject(const InputError& error) const;

  template <class F>
  auto blame(const F& f) const {
    return blame_on(*this, f);
  }
};

/// Replaces the setting of the same key, and any that it excludes.
void apply_override(Setting setting, Settings& settings);

/// Each override is "table.key=value". Throws InputError.
Settings read_settings(const std::filesystem::path& file,
                       const std::vector<std::string>& overrides);

}  // namespace ahat::app
