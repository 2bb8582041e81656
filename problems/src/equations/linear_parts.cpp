#include "equations/linear_parts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <variant>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "equations/semilinearity.hpp"
#include "functions/for_key.hpp"

namespace ahat::detail {

std::optional<FourierSymbol> symbol_of(const FieldSet& fields, int c,
                                       const Function<Complex>& symbol, Complex factor) {
  const std::string key = fields.key(c, "symbol");
  const int dimension = fields.space().dimension();
  const auto definition = definition_of(symbol, {.dimension = dimension, .is_symbol = true}, key);
  if (const auto* constant = std::get_if<Complex>(&definition)) {
    return *constant == 0.0 ? std::nullopt
                            : std::optional(FourierSymbol(factor * *constant, dimension));
  }
  const auto* code = std::get_if<BlockFunction>(&definition);
  if (code != nullptr && code->arity == dimension) return FourierSymbol(*code, dimension, factor);
  throw InputError(key, fmt::format("the {} must be a formula, or a function that takes a wave "
                                    "number for each of the {} axes",
                                    key, dimension));
}

LinearParts::LinearParts(const FieldSet& fields, std::vector<LinearPart> parts)
    : fields_(fields), parts_(std::move(parts)), growth_(make_operators()) {}

Coefficients LinearParts::make_operators() {
  const Space& space = fields_.space();
  return {fields_, "symbol", StateUse::none, [&](int c) -> Function<double> {
            const LinearPart& part = parts_[c];
            if (!part.symbol) {
              operators_.push_back(space.laplacian(part.laplacian));
              return 0;
            }
            const std::string key = fields_.key(c, "symbol");
            if (fields_.boundary_value(c) != nullptr) {
              throw InputError(key,
                               "a symbol acts on modes that vanish on Dirichlet walls, so the "
                               "boundary_value must be 0: write its terms with dx() and lap() "
                               "in the source, or subtract a function with these values");
            }
            const auto [linear, growth] = for_key(key, [&] {
              return space.with_symbol(part.laplacian, *part.symbol, fields_.shape().parts == 1);
            });
            operators_.push_back(linear);
            return growth;
          }};
}

std::vector<Complex> LinearParts::laplacians() const {
  std::vector<Complex> coefficients;
  for (const LinearPart& part : parts_) coefficients.push_back(part.laplacian);
  return coefficients;
}

Coverage LinearParts::coverage(std::vector<std::string> laplacian_names,
                               const std::vector<const Coefficients*>& rest) const {
  Coverage coverage{.covered = std::move(laplacian_names)};
  if (std::ranges::any_of(parts_, [](const LinearPart& part) { return part.symbol.has_value(); })) {
    coverage.covered.emplace_back("symbol");
  }
  if (!growth_.is_zero()) coverage.lower_order.emplace_back("the symbol's bounded growth");
  for (const Coefficients* coefficients : rest) {
    if (!coefficients->is_zero()) coverage.lower_order.push_back(coefficients->name());
    for (const Coefficient& coefficient : *coefficients) {
      if (!coverage.obstacle) coverage.obstacle = why_not_semilinear(coefficient, fields_, parts_);
    }
  }
  return coverage;
}

}  // namespace ahat::detail
