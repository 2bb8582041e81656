#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "ahat/formula.hpp"

namespace ahat::detail {

using Parameters = Formula::Parameters;

namespace formula {
struct ExpressionGraph;

/// Whether some formula has a variable of this name.
bool is_variable_name(std::string_view name);

/// Throws InputError, for "fields", unless formulas could name a field so.
void require_field_name(std::string_view name);
}  // namespace formula

/// A formula that has been parsed for a signature, with its constants folded.
class ParsedFormula {
 public:
  /// Throws InputError, pointing at the column.
  ParsedFormula(std::string_view text, const Signature& signature,
                const Parameters& parameters = {}, std::uint64_t seed = 0);

  /// Whether the imaginary part is 0 by the formula's form, whatever its arguments.
  bool is_real() const;

  /// Throws InputError unless it is.
  void require_real() const;

  bool uses_state() const;
  bool is_random() const;

  /// The value, if it depends on no variable.
  std::optional<Complex> constant() const;

  /// For a real formula as a condition: one that is positive just where this is not 0. Elsewhere it
  /// tells by how much the comparisons fail.
  ParsedFormula margin() const;

  /// The constant, or code.
  template <StateScalar Scalar>
  Function<Scalar> compile() const;

  const formula::ExpressionGraph& graph() const { return *graph_; }

 private:
  std::shared_ptr<const formula::ExpressionGraph> graph_;
  int dimension_;
};

}  // namespace ahat::detail
