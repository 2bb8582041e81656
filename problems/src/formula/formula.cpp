#include "ahat/formula.hpp"

#include <cmath>
#include <type_traits>

#include "ahat/detail/parsed_formula.hpp"
#include "ahat/error.hpp"

#include "formula/expression_graph.hpp"
#include "formula/parser.hpp"

namespace ahat {
namespace detail {

ParsedFormula::ParsedFormula(std::string_view text, const Signature& signature,
                             const Parameters& parameters) {
  formula::Graph graph;
  const formula::Expression value = parse_formula(text, signature, parameters, graph);
  graph_ = std::make_shared<formula::ExpressionGraph>(
      formula::ExpressionGraph{graph.nodes(), value.re.id, value.im.id});
}

bool ParsedFormula::is_real() const { return graph_->im == 0; }

void ParsedFormula::require_real() const {
  if (is_real()) return;
  throw InputError("is complex, and must be real; real(), imag() and abs() give a real");
}

bool ParsedFormula::uses_state() const { return graph_->uses(formula::Variable::state); }

std::optional<Complex> ParsedFormula::constant() const {
  const formula::Node& re = graph_->nodes[graph_->re];
  const formula::Node& im = graph_->nodes[graph_->im];
  constexpr auto constant = formula::Operation::constant;
  if (re.operation != constant || im.operation != constant) return {};
  return Complex(re.value, im.value);
}

template <StateScalar Scalar>
Function<Scalar> ParsedFormula::compile(const Signature& signature) const {
  constexpr bool real = std::is_same_v<Scalar, double>;
  if (real) require_real();
  const std::optional<Complex> value = constant();
  if (!value) return as_block_function(graph_->compile(signature, real ? 1 : 2));
  if constexpr (real) {
    return value->real();
  } else {
    return *value;
  }
}

template Function<double> ParsedFormula::compile(const Signature&) const;
template Function<Complex> ParsedFormula::compile(const Signature&) const;

namespace {

template <StateScalar Scalar>
Function<Scalar> unbound(const std::string& text, const Parameters& parameters) {
  return Unbound<Scalar>{[=](const Signature& signature, const std::string& name) {
    try {
      const ParsedFormula parsed(text, signature, parameters);
      return definition_of(parsed.compile<Scalar>(signature), signature, name);
    } catch (const InputError& error) {
      throw InputError(name, "the formula for the " + name + ": " + error.what());
    }
  }};
}

}  // namespace
}  // namespace detail

Formula::operator Function<double>() const { return detail::unbound<double>(text_, parameters_); }

Formula::operator Function<Complex>() const { return detail::unbound<Complex>(text_, parameters_); }

}  // namespace ahat
