#include "formula/parser.hpp"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/formula_tokens.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "formula/field_calls.hpp"
#include "formula/functions.hpp"
#include "formula/hints.hpp"

namespace ahat::detail::formula {
namespace {

using Kind = Token::Kind;

Real compare(std::string_view relation, Real a, Real b) {
  if (relation == "<") return apply(Operation::less, a, b);
  if (relation == ">") return apply(Operation::less, b, a);
  if (relation == "<=") return apply(Operation::less_equal, a, b);
  if (relation == ">=") return apply(Operation::less_equal, b, a);
  const Real equal = apply(Operation::equal, a, b);
  return relation == "==" ? equal : a.graph->constant(1) - equal;
}

bool is_nan(Real a) { return std::isnan(a.constant().value_or(0)); }

/// Recursive descent, one function for each line of the grammar:
///
///     comparison = sum { ("<" | "<=" | ">" | ">=" | "==" | "!=") sum }
///     sum        = product { ("+" | "-") product }
///     product    = factor { ("*" | "/") factor }
///     factor     = ("+" | "-") factor | primary [ ("^" | "**") factor ]
///     primary    = number | name [ "(" [ comparison { "," comparison } ] ")" ] | "(" comparison
///     ")"
class Parser {
 public:
  Parser(std::string_view text, const Signature& signature, const Parameters& parameters,
         std::uint64_t seed)
      : text_(text),
        tokens_(tokenise(text)),
        signature_(signature),
        parameters_(parameters),
        inputs_(signature, graph_),
        field_calls_(inputs_, seed) {}

  ExpressionGraph formula() {
    if (next().kind == Kind::end) reject(next(), "the formula is empty");
    const Expression value = comparison();
    if (next().kind != Kind::end) reject_leftover();
    ExpressionGraph graph(value, inputs_.list());
    const FunctionForm form = graph.form();
    if (noise_ != nullptr && (form.uses_time || form.uses_state())) {
      reject(*noise_,
             "random numbers are drawn once, and there is no noise in time: use them in the "
             "initial state, or in a coefficient that depends on neither t nor the fields");
    }
    return graph;
  }

 private:
  /// As in mathematics, a < b < c holds if both comparisons do.
  Expression comparison() {
    Expression left = sum();
    std::optional<Real> all;
    while (const Token* relation = accept({"<", "<=", ">", ">=", "==", "!="})) {
      const Expression right = sum();
      if (!left.is_real() || !right.is_real()) reject(*relation, "only reals can be compared");
      const Real holds = compare(relation->text, left.re, right.re);
      all = all ? *all * holds : holds;
      left = right;
    }
    return all ? Expression(*all) : left;
  }

  Expression sum() {
    Expression value = product();
    while (const Token* sign = accept({"+", "-"})) {
      const Expression term = product();
      value = defined(*sign, sign->text == "+" ? value + term : value - term);
    }
    return value;
  }

  Expression product() {
    Expression value = factor();
    while (const Token* sign = accept({"*", "/"})) {
      const Expression other = factor();
      value = defined(*sign, sign->text == "*" ? value * other : value / other);
    }
    return value;
  }

  Expression factor() {
    if (nesting_++ > max_formula_nesting) {
      reject(next(), fmt::format("the nesting passes the limit of {}", max_formula_nesting));
    }
    const Token* sign = accept({"+", "-"});
    Expression value = sign != nullptr ? factor() : primary();
    if (const Token* caret = accept({"^", "**"})) value = defined(*caret, power(value, factor()));
    --nesting_;
    return sign != nullptr && sign->text == "-" ? -value : value;
  }

  Expression primary() {
    const Token& token = next();
    if (token.kind == Kind::end) reject(token, "the formula ends where a value should follow");
    ++position_;
    if (token.kind == Kind::number) return graph_.constant(token.value);
    if (token.kind == Kind::name) return named(token);
    if (token.text != "(") {
      reject(token, fmt::format("expected a number, a name or '(', but found '{}'", token.text));
    }
    const Expression value = comparison();
    close(token);
    return value;
  }

  Expression named(const Token& name) {
    const NamedFunction* function = find_function(name.text);
    if (function != nullptr && next().text == "(") return function_call(name, *function);
    const NamedOperation* operation = find_operation(name.text);
    if (operation != nullptr && next().text == "(") return operation_call(name, *operation);
    if (const auto variable = at_token(name, [&] { return variable_named(name.text); })) {
      return *variable;
    }
    for (const Parameters* constants : {&parameters_, &built_in_constants()}) {
      if (const auto found = constants->find(name.text); found != constants->end()) {
        return {graph_.constant(found->second.real()), graph_.constant(found->second.imag())};
      }
    }
    if (function != nullptr || (operation != nullptr && signature_.whole_fields)) {
      reject(name, fmt::format("{0} needs brackets: {0}(...)", name.text));
    }
    reject(name, next().text == "(" ? unknown_function(name.text)
                                    : unknown_name(name.text, signature_, parameters_));
  }

  std::optional<Expression> variable_named(std::string_view name) {
    const std::optional<Expression> variable = find_variable(name, signature_, inputs_);
    if (variable && parameters_.contains(name) && !is_variable_name(name)) {
      throw InputError(fmt::format("'{}' is a {} here, and also a parameter: rename the parameter",
                                   name, signature_.is_symbol ? "wave number" : "field"));
    }
    return variable;
  }

  Expression operation_call(const Token& name, const NamedOperation& operation) {
    if (operation_nesting_++ == max_operation_nesting) {
      reject(name,
             fmt::format("operations on whole fields nest at most {} deep", max_operation_nesting));
    }
    const Token& bracket = tokens_[position_++];
    std::vector<Expression> arguments;
    if (next().text != ")") {
      arguments.push_back(operation.kind == FieldOperation::Kind::filter ? symbol() : comparison());
      while (accept({","}) != nullptr) arguments.push_back(comparison());
    }
    close(bracket);
    --operation_nesting_;
    if (arguments.empty()) noise_ = &name;
    return defined(name,
                   at_token(name, [&] { return field_calls_(operation, arguments, signature_); }));
  }

  /// An expression in the wave numbers.
  Expression symbol() {
    const Signature outer =
        std::exchange(signature_, {.dimension = signature_.dimension, .is_symbol = true});
    const Expression value = comparison();
    signature_ = outer;
    return value;
  }

  Expression function_call(const Token& name, const NamedFunction& function) {
    const Token& bracket = tokens_[position_++];
    std::vector<Expression> arguments{comparison()};
    const Token* decimal_comma = nullptr;
    while (const Token* comma = accept({","})) {
      // max(x,1,2) is more likely to have three arguments than to mean max(x, 1.2).
      const bool may_be_decimal = function.arity == 1 || (comma - 1)->text == "0";
      if (may_be_decimal && is_decimal_comma(*comma)) decimal_comma = comma;
      arguments.push_back(comparison());
    }
    close(bracket);
    if (arguments.size() > function.arity && decimal_comma != nullptr) reject_comma(*decimal_comma);
    if (arguments.size() != function.arity) {
      reject(name, fmt::format("{} takes {} argument{}, not {}", name.text, function.arity,
                               function.arity > 1 ? "s" : "", arguments.size()));
    }
    for (std::size_t k = 0; k < function.real_arguments; ++k) {
      if (arguments[k].is_real()) continue;
      reject(name, fmt::format("argument {} of {} is complex, and must be real", k + 1, name.text));
    }
    if (name.text == "abs") return at_token(name, [&] { return inputs_.modulus(arguments[0]); });
    return defined(name, function.build(arguments));
  }

  const Token& next() const { return tokens_[position_]; }

  const Token* accept(std::initializer_list<std::string_view> symbols) {
    return std::ranges::count(symbols, next().text) > 0 ? &tokens_[position_++] : nullptr;
  }

  void close(const Token& bracket) {
    if (next().kind == Kind::end) reject(bracket, "this '(' is never closed");
    if (accept({")"}) == nullptr) reject_leftover();
  }

  /// Returns build(), and makes an error that it throws point at the token.
  template <class Build>
  std::invoke_result_t<Build> at_token(const Token& token, const Build& build) const {
    try {
      return build();
    } catch (const InputError& error) {
      reject(token, error.what());
    }
  }

  Expression defined(const Token& token, Expression value) const {
    if (is_nan(value.re) || is_nan(value.im)) {
      reject(token, fmt::format("'{}' gives NaN, which is not a finite number", token.text));
    }
    return value;
  }

  /// Whether the comma, which follows some token, has a whole number hard by on its left, and
  /// more digits with no point on its right.
  static bool is_decimal_comma(const Token& comma) {
    const Token& before = *(&comma - 1);
    const Token& after = *(&comma + 1);
    return before.kind == Kind::number && after.kind == Kind::number &&
           before.text.end() + 1 == after.text.begin() &&
           before.text.find_first_of(".eE") == std::string_view::npos &&
           after.text.find('.') == std::string_view::npos;
  }

  /// A whole value has been read, and the next token cannot follow one.
  [[noreturn]] void reject_leftover() const {
    if (next().text == ")") reject(next(), "this ')' closes nothing");
    if (next().text == ",") reject_comma(next());
    reject(next(), missing_operator(tokens_[position_ - 1], next(), signature_, parameters_));
  }

  [[noreturn]] void reject_comma(const Token& comma) const {
    reject(comma, is_decimal_comma(comma)
                      ? "this looks like a decimal comma; write decimals with a point"
                      : "a comma can only part the arguments of a function");
  }

  [[noreturn]] void reject(const Token& token, const std::string& reason) const {
    reject_formula(text_, token.text, reason);
  }

  std::string_view text_;
  std::vector<Token> tokens_;
  Signature signature_;  ///< of the part that is being read
  const Parameters& parameters_;
  Graph graph_;
  Inputs inputs_;
  FieldCalls field_calls_;
  const Token* noise_ = nullptr;  ///< a call for random numbers, if there has been one
  std::size_t position_ = 0;
  int nesting_ = 0;
  int operation_nesting_ = 0;
};

}  // namespace

ExpressionGraph parse_formula(std::string_view text, const Signature& signature,
                              const Parameters& parameters, std::uint64_t seed) {
  return Parser(text, signature, parameters, seed).formula();
}

}  // namespace ahat::detail::formula
