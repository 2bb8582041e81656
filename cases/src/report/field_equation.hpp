#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "case/parsed_case.hpp"

namespace ahat::detail::cases {

/// A value as it stands in an equation: without quotes, on one line, and cut short if it is long.
std::string formula_text(const Value& value);

/// The equation of one field in the usual notation, with only the terms that it has.
class FieldEquation {
 public:
  FieldEquation(const ParsedCase& spec, int field);

  /// "i ∂u/∂t = −κ Δu + (V + g) u".
  const std::string& text() const { return text_; }

  /// A row for each coefficient in the text: its key, and what its symbol stands for.
  const std::vector<std::vector<std::string>>& definitions() const { return definitions_; }

  /// What flows in through a wall: "D ∂u/∂n".
  const std::string& wall_flux() const { return wall_flux_; }

  /// What a key is for this field: "2 in steel; 1 elsewhere". It is empty if the key is not given
  /// and has no default.
  std::string describe(std::string_view key, std::string_view fallback = "") const;

 private:
  struct MaterialValue {
    std::string material;
    const Value* value;
  };

  void write_heat();
  void write_schroedinger();

  std::vector<MaterialValue> by_material(std::string_view key) const;
  bool is_constant(std::string_view key) const;

  /// Defines the symbol of a coefficient, and returns it. It is empty if the coefficient is 0.
  std::string symbol(std::string_view key, std::string_view letter, std::string_view fallback = "");

  /// "D Δu" or "∇·(D ∇u)", for the coefficient that a key has made.
  std::string second_derivative(std::string_view key, const std::string& coefficient) const;

  const Settings& settings_;
  int field_;
  std::string name_;
  std::string text_;
  std::string wall_flux_;
  std::vector<std::vector<std::string>> definitions_;
};

}  // namespace ahat::detail::cases
