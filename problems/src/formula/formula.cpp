#include "ahat/formula.hpp"

#include <cmath>
#include <type_traits>

#include "ahat/detail/parsed_formula.hpp"
#include "ahat/error.hpp"

#include "formula/field_operation.hpp"
#include "formula/margin.hpp"
#include "formula/parser.hpp"

namespace ahat {
namespace detail {

namespace {

bool has_noise(const formula::ExpressionGraph& graph) {
  return std::ranges::any_of(graph.inputs, [](const Input& input) {
    const auto& operation = input.operation;
    return operation && (operation->is_noise() || has_noise(operation->operand_graph));
  });
}

}  // namespace

ParsedFormula::ParsedFormula(std::string_view text, const Signature& signature,
                             const Parameters& parameters, std::uint64_t seed)
    : graph_(std::make_shared<formula::ExpressionGraph>(
          formula::parse_formula(text, signature, parameters, seed))),
      dimension_(signature.dimension) {}

bool ParsedFormula::is_real() const { return graph_->im == 0; }

void ParsedFormula::require_real() const {
  if (is_real()) return;
  throw InputError("is complex, and must be real; real(), imag() and abs() give a real");
}

bool ParsedFormula::uses_state() const { return graph_->form().uses_state(); }

bool ParsedFormula::is_random() const { return has_noise(*graph_); }

std::optional<Complex> ParsedFormula::constant() const {
  const formula::Node& re = graph_->nodes[graph_->re];
  const formula::Node& im = graph_->nodes[graph_->im];
  constexpr auto constant = formula::Operation::constant;
  if (re.operation != constant || im.operation != constant) return {};
  return Complex(re.value, im.value);
}

ParsedFormula ParsedFormula::margin() const {
  ParsedFormula result = *this;
  result.graph_ = std::make_shared<formula::ExpressionGraph>(formula::margin_of(*graph_));
  return result;
}

template <StateScalar Scalar>
Function<Scalar> ParsedFormula::compile() const {
  constexpr bool real = std::is_same_v<Scalar, double>;
  if (real) require_real();
  const std::optional<Complex> value = constant();
  if (!value) return as_block_function(graph_->compile(dimension_, real ? 1 : 2));
  if constexpr (real) {
    return value->real();
  } else {
    return *value;
  }
}

template Function<double> ParsedFormula::compile() const;
template Function<Complex> ParsedFormula::compile() const;

namespace {

template <StateScalar Scalar>
Function<Scalar> unbound(const std::string& text, const Parameters& parameters,
                         std::uint64_t seed) {
  return Unbound<Scalar>{[=](const Signature& signature, const std::string& name) {
    try {
      const ParsedFormula parsed(text, signature, parameters, seed);
      return definition_of(parsed.compile<Scalar>(), signature, name);
    } catch (const InputError& error) {
      throw InputError(name, "the formula for the " + name + ": " + error.what());
    }
  }};
}

}  // namespace
}  // namespace detail

Formula::operator Function<double>() const {
  return detail::unbound<double>(text_, parameters_, seed_);
}

Formula::operator Function<Complex>() const {
  return detail::unbound<Complex>(text_, parameters_, seed_);
}

}  // namespace ahat
