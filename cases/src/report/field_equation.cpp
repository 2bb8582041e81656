#include "report/field_equation.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <initializer_list>

#include <fmt/format.h>

#include "ahat/detail/formula_tokens.hpp"
#include "ahat/detail/text.hpp"

#include "case/group_key.hpp"
#include "report/case_report.hpp"

namespace ahat::detail::cases {
namespace {

/// Sixteen fields may repeat a formula, so it is cut here. The table of the case has all of it.
constexpr std::size_t max_shown_characters = 400;

bool is_literal_zero(const Value& value) {
  return value.is_scalar() && value.text.find_first_not_of("0.+- ") == std::string::npos;
}

/// It is left out of a sum if its factor is empty.
struct Summand {
  enum Sign { plus, minus } sign;
  std::string factor;
  std::string_view before{};
  std::string after{};
};

/// "−a + b". It is empty if all summands are left out.
std::string sum_text(std::initializer_list<Summand> summands) {
  std::string text;
  for (const auto& [sign, factor, before, after] : summands) {
    if (factor.empty()) continue;
    const bool is_minus = sign == Summand::minus;
    text += text.empty() ? (is_minus ? "−" : "") : (is_minus ? " − " : " + ");
    text += fmt::format("{}{}{}", before, factor, after);
  }
  return text;
}

/// A sum as a factor, in brackets unless it is a single symbol.
std::string factor_text(const std::string& sum) {
  return sum.find(' ') != std::string::npos || sum.starts_with("−") ? '(' + sum + ')' : sum;
}

std::string or_zero(const std::string& sum) { return sum.empty() ? "0" : sum; }

}  // namespace

std::string formula_text(const Value& value) {
  std::string text;
  for (const char c : value.kind == Value::Kind::text ? value.text : value.show()) {
    const bool is_space = std::isspace(static_cast<unsigned char>(c)) != 0;
    if (!is_space || !text.ends_with(' ')) text += is_space ? ' ' : c;
  }
  return abridge(trim(text), max_shown_characters);
}

FieldEquation::FieldEquation(const ParsedCase& spec, int field)
    : settings_(spec.settings), field_(field), name_(field_name(settings_, field)) {
  std::holds_alternative<CaseProblem<double>>(spec.equation) ? write_heat() : write_schroedinger();
}

/// capacity u_t = ∇·(diffusion ∇u) + symbol(k) u + rate u + source.
void FieldEquation::write_heat() {
  using enum Summand::Sign;
  const bool has_capacity =
      settings_.find(field_, "capacity") != nullptr || !by_material("capacity").empty();
  const std::string capacity = has_capacity ? symbol("capacity", "C", "1") + ' ' : "";
  const std::string diffusion = symbol("diffusion", "D", "1");
  const std::string right = sum_text({{plus, second_derivative("diffusion", diffusion)},
                                      {plus, symbol("symbol", "σ"), "", "(k) " + name_},
                                      {plus, symbol("rate", "r"), "", ' ' + name_},
                                      {plus, symbol("source", "f")}});
  text_ = fmt::format("{}∂{}/∂t = {}", capacity, name_, or_zero(right));
  wall_flux_ = fmt::format("{} ∂{}/∂n", or_zero(diffusion), name_);
}

/// i u_t = −∇·((kinetic − i damping) ∇u) + symbol(k) u − rotation Lz u
///         + (potential + nonlinearity + i gain − i absorption) u + source.
void FieldEquation::write_schroedinger() {
  using enum Summand::Sign;
  const std::string kinetic = symbol("kinetic", "κ", "0.5");
  const std::string damping = symbol("damping", "δ");
  const std::string dispersion = factor_text(sum_text({{plus, kinetic}, {minus, damping, "i"}}));
  const Summand laplacian = kinetic.empty()
                                ? Summand{plus, second_derivative("kinetic", damping), "i"}
                                : Summand{minus, second_derivative("kinetic", dispersion)};
  const std::string multiplier = symbol("symbol", "σ");
  const std::string rotation = symbol("rotation", "Ω");
  if (!rotation.empty()) definitions_.push_back({"", "Lz = −i (x ∂/∂y − y ∂/∂x)"});
  const std::string potential = factor_text(sum_text({{plus, symbol("potential", "V")},
                                                      {plus, symbol("nonlinearity", "g")},
                                                      {plus, symbol("gain", "γ"), "i"},
                                                      {minus, symbol("absorption", "α"), "i"}}));
  const std::string right = sum_text({laplacian,
                                      {plus, multiplier, "", "(k) " + name_},
                                      {minus, rotation, "", " Lz " + name_},
                                      {plus, potential, "", ' ' + name_},
                                      {plus, symbol("source", "f")}});
  text_ = fmt::format("i ∂{}/∂t = {}", name_, or_zero(right));
  wall_flux_ = fmt::format("{} ∂{}/∂n", or_zero(dispersion), name_);
}

/// A material's value for this field goes before its value for all.
std::vector<FieldEquation::MaterialValue> FieldEquation::by_material(std::string_view key) const {
  std::vector<MaterialValue> values;
  for (const std::string& material : groups_in(settings_, "materials")) {
    const Setting* setting =
        settings_.find(GroupKey{"materials", material, {name_, std::string(key)}}.text());
    if (setting == nullptr) {
      setting = settings_.find(GroupKey{"materials", material, {std::string(key)}}.text());
    }
    if (setting != nullptr) values.push_back({material, &setting->value});
  }
  return values;
}

std::string FieldEquation::describe(std::string_view key, std::string_view fallback) const {
  const Setting* setting = settings_.find(field_, key);
  std::string text;
  for (const auto& [material, value] : by_material(key)) {
    text += fmt::format("{} in {}; ", formula_text(*value), abridge(material));
  }
  if (setting == nullptr && text.empty()) {
    return fallback.empty() ? "" : fmt::format("{} (the default)", fallback);
  }
  const std::string outside =
      setting != nullptr ? formula_text(setting->value) : or_zero(std::string(fallback));
  return text.empty() ? outside : text + outside + " in any other material";
}

/// A parameter is a constant, so only the place and random numbers make a formula vary.
bool FieldEquation::is_constant(std::string_view key) const {
  if (!by_material(key).empty()) return false;
  const Setting* setting = settings_.find(field_, key);
  if (setting == nullptr) return true;
  constexpr std::array<std::string_view, 5> varying{"x", "y", "z", "random", "normal"};
  return setting->value.is_scalar() &&
         std::ranges::none_of(formula::tokenise(setting->value.text), [&](const auto& token) {
           return std::ranges::count(varying, token.text) > 0;
         });
}

/// A letter that the case uses for a parameter or a field gets an index, which no formula can have.
std::string FieldEquation::symbol(std::string_view key, std::string_view letter,
                                  std::string_view fallback) {
  const Setting* setting = settings_.find(field_, key);
  const bool vanishes = setting != nullptr ? is_literal_zero(setting->value) : fallback.empty();
  if (vanishes && by_material(key).empty()) return "";
  const bool is_taken = settings_.find(fmt::format("parameters.{}", letter)) != nullptr ||
                        std::ranges::count(settings_.fields, letter, &FieldTable::name) > 0;
  std::string name = fmt::format("{}{}", letter, is_taken ? "₁" : "");
  definitions_.push_back({std::string(key), name + " = " + describe(key, fallback)});
  return name;
}

std::string FieldEquation::second_derivative(std::string_view key,
                                             const std::string& coefficient) const {
  if (coefficient.empty()) return "";
  return is_constant(key) ? fmt::format("{} Δ{}", coefficient, name_)
                          : fmt::format("∇·({} ∇{})", coefficient, name_);
}

}  // namespace ahat::detail::cases
