#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ahat/detail/text.hpp"

#include "exact/surd.hpp"

namespace ahat::detail {

/// Limits on one typed number. They bound the time that the exact decision takes.
inline constexpr int max_digits = 100;
inline constexpr int max_exponent = 100;

/// A number as it was typed, with + − * / ^, parentheses, sqrt and i.
struct Literal {
  Surd real;
  Surd imaginary;
  std::string text;  ///< without white space
  /// For a plain decimal such as 0.0694, its significant digits (3) and the place of the last one
  /// (4). Both are 0 for a whole number and for an expression.
  int digits = 0;
  int places = 0;
};

/// These throw an InputError that starts with `what`, such as "node 2", and quotes the text.
Literal read_complex(std::string_view text, std::string_view what);
Literal read_real(std::string_view text, std::string_view what);

/// The items of a list with commas, which may stand in square brackets.
std::vector<std::string_view> split_list(std::string_view text);
/// In quotes for a message, and cut short if it is long.
std::string quote(std::string_view text);
/// The literals' texts with commas between them.
std::string join(const std::vector<Literal>& literals);

}  // namespace ahat::detail
