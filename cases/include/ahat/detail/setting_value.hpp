#pragma once

#include <memory>
#include <string>
#include <vector>

namespace ahat::detail::cases {

struct Array;
struct Callable;

/// A value of a case. A number is kept as typed, so that 40, "40" and "2*20" all read alike.
struct Value {
  /// The last two come from a host language, and never from a case file.
  enum class Kind { number, text, file, list, other, table, array, callable };

  Kind kind = Kind::other;
  std::string text{};  ///< for a file, its path as typed; for an array or a callable, a description
  std::vector<Value> items{};         ///< for a file, the names of the columns to read
  std::vector<std::string> keys{};    ///< of a table, one for each item
  std::vector<std::string> places{};  ///< of those keys, if they were read from a document
  std::shared_ptr<const Array> array{};
  std::shared_ptr<const Callable> callable{};

  bool is_scalar() const { return kind == Kind::number || kind == Kind::text; }

  /// Whether it has a number for each point.
  bool is_data() const { return kind == Kind::file || kind == Kind::array; }

  /// The value in TOML's notation.
  std::string show() const;
};

}  // namespace ahat::detail::cases
