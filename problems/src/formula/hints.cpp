#include "formula/hints.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"

#include "formula/field_calls.hpp"
#include "formula/functions.hpp"

namespace ahat::detail::formula {
namespace {

/// A word of another language, and what to write here.
using Translation = std::pair<std::string_view, std::string_view>;

constexpr Translation python_words[] = {{"and", "(a)*(b) for a and b"},
                                        {"or", "max(a, b) for a or b"},
                                        {"not", "(a) == 0 for not a"},
                                        {"if", "where(condition, a, b)"},
                                        {"else", "where(condition, a, b)"},
                                        {"true", "1"},
                                        {"false", "0"}};

/// Several of these are spelt nearly as a function that means something else.
constexpr Translation other_functions[] = {
    {"heaviside", "(x > 0) for a step at 0"},
    {"step", "(x > 0) for a step at 0"},
    {"sec", "1/cos(x)"},
    {"csc", "1/sin(x)"},
    {"cot", "1/tan(x)"},
    {"csch", "1/sinh(x)"},
    {"coth", "1/tanh(x)"},
    {"asech", "acosh(1/x)"},
    {"acoth", "atanh(1/x)"},
    {"sinc", "where(x == 0, 1, sin(x)/x), with pi*x for x if it is normalised"},
    {"exp2", "2^x"},
    {"abs2", "abs(x)^2"},
    {"square", "x^2"},
    {"power", "a^b"},
    {"clip", "min(max(x, a), b)"},
    {"rand", "random()"},
    {"randn", "normal()"},
    {"grad", "dx(f), dy(f) or dz(f)"},
    {"diff", "dx(f), dy(f) or dz(f)"},
    {"laplacian", "lap(f)"},
    {"sum", "integral(f)"},
    {"re", "real(x)"},
    {"im", "imag(x)"},
    {"angle", "arg(x)"},
    {"ifelse", "where(condition, a, b)"}};

std::optional<std::string> translate(std::string_view word, std::span<const Translation> table) {
  for (const auto& [foreign_word, own] : table) {
    if (match_choice(word, {std::string(foreign_word)})) return fmt::format("write {}", own);
  }
  return std::nullopt;
}

std::vector<std::string> value_names(const Signature& signature, const Parameters& parameters) {
  std::vector<std::string> names = variable_names(signature);
  for (const Parameters* constants : {&parameters, &built_in_constants()}) {
    for (const auto& constant : *constants) names.push_back(constant.first);
  }
  return names;
}

/// "i*x" for ix. The constant e is no factor, nor is a last i, or xi would be taken for x*i.
std::optional<std::string> as_product(std::string_view word,
                                      const std::vector<std::string>& names) {
  for (const std::string& first : names) {
    if (!word.starts_with(first) || first == "e") continue;
    const std::string_view second = word.substr(first.size());
    if (second == "e" || second == "i" || std::ranges::count(names, second) == 0) continue;
    return fmt::format("{}*{}", abridge(first), abridge(second));
  }
  return std::nullopt;
}

std::optional<std::string> remedy_for_name(std::string_view name, const Signature& signature,
                                           const std::vector<std::string>& names) {
  if (auto translation = translate(name, python_words)) return translation;
  if (name == "j" || name == "J") return "did you mean 'i'?";
  if (name.size() == 1) return std::nullopt;  // T is more likely a temperature than the time
  if (const auto meant = nearest(name, names)) return fmt::format("did you mean '{}'?", *meant);
  if (match_choice(name, {"psi"}) && !signature.state.empty() && signature.fields.empty()) {
    return signature.parts() == 2 ? "write u for psi, and rho for |psi|^2"
                                  : "the solution is called u";
  }
  if (const auto product = as_product(name, names)) return "to multiply, write " + *product;
  return std::nullopt;
}

}  // namespace

std::string unknown_function(std::string_view name) {
  std::optional<std::string> remedy = translate(name, other_functions);
  if (!remedy) remedy = translate(name, python_words);
  const std::string spelling =
      name.starts_with("arc") ? 'a' + std::string(name.substr(3)) : std::string(name);
  std::vector<std::string> known = function_names();
  std::ranges::copy(operation_names(), std::back_inserter(known));
  if (const auto meant = nearest(spelling, known); meant && !remedy) {
    remedy = fmt::format("did you mean '{}'?", *meant);
  }
  return fmt::format("unknown function '{}'; {}", abridge(name),
                     remedy.value_or("there are " + list_of(known, "and")));
}

std::string unknown_name(std::string_view name, const Signature& signature,
                         const Parameters& parameters) {
  const std::vector<std::string> arguments = variable_names(signature);
  const std::string allowed = arguments.empty()
                                  ? "this value must be a constant"
                                  : "this formula may depend on " + list_of(arguments, "and");
  if (is_variable_name(name) || std::ranges::count(signature.fields, name) > 0) {
    return fmt::format("'{}' is not available: {}", name, allowed);
  }
  if (is_wave_number(name) && signature.whole_fields) {
    return fmt::format("'{}' is a wave number, which only a symbol may use", name);
  }
  const auto remedy = remedy_for_name(name, signature, value_names(signature, parameters));
  return fmt::format("unknown name '{}'; {}", abridge(name),
                     remedy.value_or(allowed + ", and [parameters] can name constants"));
}

std::string missing_operator(const Token& last, const Token& next, const Signature& signature,
                             const Parameters& parameters) {
  const bool follows_number = last.kind == Token::Kind::number;
  if (follows_number && next.kind == Token::Kind::number) return "an operator is missing";
  const bool is_factor = next.kind != Token::Kind::name || find_function(next.text) != nullptr ||
                         find_operation(next.text) != nullptr ||
                         std::ranges::count(value_names(signature, parameters), next.text) > 0;
  if (is_factor) {
    return fmt::format("an operator is missing; to multiply, write {}*{}", abridge(last.text),
                       abridge(next.text));
  }
  if (follows_number && match_choice(next.text, {"j", "im"})) {
    return fmt::format("the imaginary unit is i; write {}*i", abridge(last.text));
  }
  if (const auto translation = translate(next.text, python_words)) {
    return fmt::format("'{}' has no meaning here; {}", next.text, *translation);
  }
  return fmt::format("an operator is missing before '{}'", abridge(next.text));
}

}  // namespace ahat::detail::formula
