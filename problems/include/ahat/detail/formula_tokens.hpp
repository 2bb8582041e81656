#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ahat::detail::formula {

inline constexpr std::size_t max_formula_length = 10'000;

/// A view into the text of a formula.
struct Token {
  enum class Kind { number, name, symbol, end };

  Kind kind;
  std::string_view text;
  double value = 0;
};

/// The last token is of kind `end`. Throws InputError.
std::vector<Token> tokenise(std::string_view formula);

bool is_name(std::string_view text);

/// Throws InputError with the column of `part`, a view into the formula, and a caret under it.
[[noreturn]] void reject_formula(std::string_view formula, std::string_view part,
                                 const std::string& reason);

}  // namespace ahat::detail::formula
