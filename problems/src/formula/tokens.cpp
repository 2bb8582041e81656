#include <algorithm>
#include <cctype>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/formula_tokens.hpp"
#include "ahat/detail/read_double.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

namespace ahat::detail::formula {
namespace {

constexpr std::string_view symbols[] = {"**", "<=", ">=", "==", "!=", "+", "-", "*",
                                        "/",  "^",  "<",  ">",  "(",  ")", ","};

/// What comes with a formula from a paper or another language, and what to write here.
constexpr std::pair<std::string_view, std::string_view> foreign[] = {
    {"−", "-"},
    {"–", "-"},
    {"×", "*"},
    {"·", "*"},
    {"²", "^2"},
    {"³", "^3"},
    {"π", "pi"},
    {"ρ", "rho"},
    {"√", "sqrt()"},
    {"≤", "<="},
    {"≥", ">="},
    {"\u00A0", "a plain space"},
    {".*", "*"},
    {"./", "/"},
    {".^", "^"},
    {".", "names without a prefix such as np., and one point in a number"},
    {"[", "("},
    {"{", "("},
    {"]", ")"},
    {"}", ")"},
    {"||", "max(a, b) for a or b"},
    {"|", "abs(a) for |a|, or max(a, b) for a or b"},
    {"%", "mod(a, b)"},
    {"&", "a product of comparisons"},
    {"?", "where(condition, a, b)"},
    {"=", "only the right-hand side, or == to compare"}};

bool is_digit(unsigned char c) { return std::isdigit(c) != 0; }
bool is_name_part(unsigned char c) { return std::isalnum(c) != 0 || c == '_'; }

bool is_fortran_exponent(std::string_view text) {
  const std::size_t digit = text.find_first_not_of("+-", 1);
  return text.find_first_of("dD") == 0 && digit < text.size() && is_digit(text[digit]);
}

Token read_number(std::string_view formula, std::string_view rest) {
  double value = 0;
  const auto [end, error] = read_double(rest.data(), rest.data() + rest.size(), value);
  if (error != std::errc{}) reject_formula(formula, rest, "the number is beyond double precision");
  if (const std::string_view after(end, rest.end()); is_fortran_exponent(after)) {
    reject_formula(formula, after, "write an exponent with e, or a product with *");
  }
  return {Token::Kind::number, {rest.data(), end}, value};
}

Token read_token(std::string_view formula, std::string_view rest) {
  if (is_digit(rest[0]) || (rest.size() > 1 && rest[0] == '.' && is_digit(rest[1]))) {
    return read_number(formula, rest);
  }
  if (is_name_part(rest[0])) {
    return {Token::Kind::name, {rest.begin(), std::ranges::find_if_not(rest, is_name_part)}};
  }
  for (const std::string_view symbol : symbols) {
    if (rest.starts_with(symbol)) return {Token::Kind::symbol, rest.substr(0, symbol.size())};
  }
  // TOML has turned the start of \beta or \frac into a control character.
  if (rest.find_first_of("\\\b\f") == 0) {
    reject_formula(formula, rest, "a formula is not LaTeX; write it as in sin(pi*x)/2");
  }
  for (const auto& [typed, wanted] : foreign) {
    if (!rest.starts_with(typed)) continue;
    reject_formula(formula, rest, fmt::format("'{}' has no meaning here; write {}", typed, wanted));
  }
  reject_formula(formula, rest, "this character has no meaning in a formula");
}

}  // namespace

std::vector<Token> tokenise(std::string_view formula) {
  if (formula.size() > max_formula_length) {
    throw InputError(fmt::format("the formula has {} characters, and the limit is {}",
                                 formula.size(), max_formula_length));
  }
  std::vector<Token> tokens;
  for (std::string_view rest = trim(formula); !rest.empty();) {
    tokens.push_back(read_token(formula, rest));
    rest = trim(rest.substr(tokens.back().text.size()));
  }
  tokens.push_back({Token::Kind::end, formula.substr(formula.size())});
  return tokens;
}

bool is_name(std::string_view text) {
  return !text.empty() && !is_digit(text[0]) && std::ranges::all_of(text, is_name_part);
}

void reject_formula(std::string_view formula, std::string_view part, const std::string& reason) {
  const std::size_t column = count_characters({formula.data(), part.data()}) + 1;
  throw InputError(fmt::format("at column {}, {}\n{}", column, reason, point_at(formula, column)));
}

}  // namespace ahat::detail::formula
