#include "case/number_reader.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/formula_tokens.hpp"

#include "case/keys.hpp"

namespace ahat::detail::cases {
namespace {

/// The real keys whose imaginary part is a term of its own, which real() would lose.
constexpr std::pair<std::string_view, std::string_view> imaginary_parts[] = {
    {"potential", "write V - i*W as potential = V and absorption = W"},
    {"kinetic", "write a - i*b as kinetic = a and damping = b"},
    {"absorption", "the equation already multiplies it by -i"},
    {"damping", "the equation already multiplies it by -i"},
    {"gain", "the equation already multiplies it by i"},
    {"nonlinearity",
     "write N + i*G - i*W as nonlinearity = N, gain = G and absorption = W, and take abs() or "
     "real() of a field"}};

/// A parameter, and the parameters that it uses.
struct Dependent {
  const Setting* setting;
  std::vector<std::string_view> needs{};

  std::string_view name() const { return name_of(setting->key); }
};

Dependent read_dependent(const Setting& setting, const Settings& settings) {
  Dependent parameter{&setting};
  const std::string_view name = parameter.name();
  if (!formula::is_name(name)) setting.reject("a name is a letter, then letters, digits or _");
  if (formula::is_variable_name(name) || name == "i" || name == "pi") {
    setting.reject(fmt::format("formulas have their own '{}'; choose another name", name));
  }
  const std::string& text = setting.text();
  const std::vector<formula::Token> tokens =
      setting.with_context([&] { return formula::tokenise(text); });
  for (std::size_t k = 0; k + 1 < tokens.size(); ++k) {
    if (tokens[k].kind != formula::Token::Kind::name || tokens[k + 1].text == "(") continue;
    if (settings.find(fmt::format("parameters.{}", tokens[k].text)) == nullptr) continue;
    parameter.needs.push_back(tokens[k].text);
  }
  return parameter;
}

/// Each remaining parameter needs another of them, so following the needs leads into a cycle.
[[noreturn]] void reject_circle(const std::vector<Dependent>& waiting) {
  const auto find = [&](std::string_view name) {
    return std::ranges::find(waiting, name, &Dependent::name);
  };
  std::vector<std::string_view> chain{waiting.front().name()};
  while (std::ranges::count(chain, chain.back()) == 1) {
    chain.push_back(find(chain.back())->needs.back());
  }
  chain.erase(chain.begin(), std::ranges::find(chain, chain.back()));
  find(chain.front())
      ->setting->reject(
          fmt::format("is defined in terms of itself: {}", fmt::join(chain, " uses ")));
}

}  // namespace

NumberReader::NumberReader(const Settings& settings) {
  const double pending = std::nan("");  // a placeholder, so that errors can suggest the name
  std::vector<Dependent> waiting;
  for (const auto& [key, setting] : settings.by_key) {
    if (table_of(key) != "parameters") continue;
    if (waiting.size() == max_parameters) {
      setting.reject(fmt::format("passes the limit of {} parameters", max_parameters));
    }
    waiting.push_back(read_dependent(setting, settings));
    parameters_.emplace(name_of(key), pending);
  }
  const auto is_ready = [&](Dependent& parameter) {
    auto& needs = parameter.needs;
    while (!needs.empty() && std::isfinite(parameters_.find(needs.back())->second.real()))
      needs.pop_back();
    return needs.empty();
  };
  while (!waiting.empty()) {
    const auto next = std::ranges::find_if(waiting, is_ready);
    if (next == waiting.end()) reject_circle(waiting);
    parameters_.find(next->name())->second = formula(*next->setting, {}).constant().value();
    waiting.erase(next);
  }
}

ParsedFormula NumberReader::formula(const Setting& setting, const Signature& signature,
                                    std::uint64_t seed) const {
  const std::string& text = setting.text();
  const bool toml_special = text.ends_with("nan") || text.ends_with("inf");
  if (setting.value.kind == Value::Kind::number && toml_special) setting.reject("must be finite");
  ParsedFormula formula =
      setting.with_context([&] { return ParsedFormula(text, signature, parameters_, seed); });
  if (!std::isfinite(std::abs(formula.constant().value_or(0)))) setting.reject("must be finite");
  return formula;
}

ParsedFormula NumberReader::real_formula(const Setting& setting, const Signature& signature,
                                         std::uint64_t seed) const {
  ParsedFormula result = formula(setting, signature, seed);
  for (const auto& [key, advice] : imaginary_parts) {
    if (!result.is_real() && key == coefficient_of(setting.key)) {
      setting.reject(fmt::format("is complex, and must be real; {}", advice));
    }
  }
  setting.with_context([&] { result.require_real(); });
  return result;
}

double NumberReader::real(const Setting& setting) const {
  return real_formula(setting, {}).constant().value().real();
}

double NumberReader::positive(const Setting& setting) const {
  const double value = real(setting);
  if (value <= 0) setting.reject("must be positive");
  return value;
}

double NumberReader::tolerance(const Setting& setting) const {
  constexpr double least = 1e-14;
  const double value = real(setting);
  if (value < least || value >= 1) {
    setting.reject(fmt::format("must be at least {}, and less than 1", least));
  }
  return value;
}

std::int64_t NumberReader::whole(const Setting& setting, std::int64_t least,
                                 std::int64_t most) const {
  const double value = real(setting);
  const double rounded = std::round(value);
  if (value >= 1 && value < 1000 && setting.text() == fmt::format("{}.000", rounded)) {
    setting.reject(fmt::format("may mean {0} or {0}000; write it without a point", rounded));
  }
  // A quotient such as 0.3/0.1 misses its whole number by a rounding error.
  if (std::abs(value - rounded) > 1e-15 * std::abs(value)) setting.reject("must be a whole number");
  if (rounded < static_cast<double>(least))
    setting.reject(fmt::format("must be at least {}", least));
  if (rounded > static_cast<double>(most)) setting.reject(fmt::format("must be at most {}", most));
  return static_cast<std::int64_t>(rounded);
}

std::uint64_t NumberReader::seed(const Setting* setting) const {
  constexpr std::int64_t largest_exact = (std::int64_t{1} << 53) - 1;
  return setting != nullptr ? whole(*setting, 0, largest_exact) : 0;
}

}  // namespace ahat::detail::cases
