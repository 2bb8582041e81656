#pragma once

#include <concepts>
#include <filesystem>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ahat/detail/setting_value.hpp"

namespace ahat {

namespace detail::cases {
struct CaseSource;
}

/// The value of a key: a number, a text such as a formula, a list of values, or a file.
class CaseValue {
 public:
  CaseValue(double number);
  template <std::integral Integer>
  CaseValue(Integer number) : value_{Kind::number, std::to_string(number)} {}
  CaseValue(bool) = delete;
  CaseValue(std::string text) : value_{Kind::text, std::move(text)} {}
  CaseValue(const char* text) : value_{Kind::text, text} {}
  CaseValue(const std::vector<CaseValue>& items);
  CaseValue(std::initializer_list<CaseValue> items) : CaseValue(std::vector(items)) {}

  /// Stands for { file = "path" }, or { file = "path", columns = [...] }.
  static CaseValue file(const std::filesystem::path& path,
                        const std::vector<std::string>& columns = {});

 private:
  friend class Case;
  using Kind = detail::cases::Value::Kind;

  detail::cases::Value value_;
};

/// One table of a case, such as "grid" or "fields.a", with its keys and their values.
struct CaseTable {
  std::string name;
  std::vector<std::pair<std::string, CaseValue>> keys{};
};

/// The keys and values of a case file. A case is immutable and cheap to copy. Making one throws
/// InputError for bad syntax or an unknown table; keys and values are checked when it is run.
class Case {
 public:
  explicit Case(std::shared_ptr<const detail::cases::CaseSource> source);

  static Case from_file(const std::filesystem::path& file);

  // These two read no file. Messages call the case `name`, and relative paths within the case start
  // from the folder of that name.
  static Case from_text(std::string_view toml, const std::filesystem::path& name = "case.toml");
  static Case from_tables(const std::vector<CaseTable>& tables,
                          const std::filesystem::path& name = "case");

  /// A copy with another value for a key, such as "time.steps". It follows the rules of --set.
  [[nodiscard]] Case with(std::string key, const CaseValue& value) const;

  /// The same for "key=value", as --set reads it.
  [[nodiscard]] Case with(std::string_view assignment) const;

  /// A copy that bypasses the gate, as --allow-unstable does.
  [[nodiscard]] Case allowing_unstable() const;

  /// The name of the file, without its folder and its extension.
  std::string name() const;

  friend const detail::cases::CaseSource& source_of(const Case& input) { return *input.source_; }

 private:
  std::shared_ptr<const detail::cases::CaseSource> source_;
};

}  // namespace ahat
