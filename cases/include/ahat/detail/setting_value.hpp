#pragma once

#include <string>
#include <vector>

namespace ahat::detail::cases {

/// A value of a case. A number is kept as typed, so that 40, "40" and "2*20" all read alike.
struct Value {
  enum class Kind { number, text, file, list, other, table };

  Kind kind = Kind::other;
  std::string text{};               ///< for a file, its path as typed
  std::vector<Value> items{};       ///< for a file, the names of the columns to read
  std::vector<std::string> keys{};  ///< of a table, one for each item

  bool is_scalar() const { return kind == Kind::number || kind == Kind::text; }

  /// The value in TOML's notation.
  std::string show() const;
};

}  // namespace ahat::detail::cases
