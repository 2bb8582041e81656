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
namespace {

/// Nothing if it is 0.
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

}  // namespace

LinearPart linear_part(const Media& media, int c, const Function<Complex>& symbol, Complex factor) {
  const FieldSet& fields = media.fields();
  LinearPart part{media[c], media.linear(c),
                  symbol_of(fields, c, symbol, factor / media[c].capacity[0])};
  if (!part.symbol) return part;
  const std::string key = fields.key(c, "symbol");
  if (fields.boundary_value(c) != nullptr) {
    throw InputError(key,
                     "a symbol acts on modes that vanish on Dirichlet walls, so the "
                     "boundary_value must be 0: write its terms with dx() and lap() "
                     "in the source, or subtract a function with these values");
  }
  if (part.conduction || std::ranges::any_of(media.walls(), [&](const BoundWall& wall) {
        return wall.field == c && wall.has_data();
      })) {
    throw InputError(key,
                     "a symbol acts on the modes of a Cartesian grid, so it needs such a grid, "
                     "constant coefficients and no condition on a wall");
  }
  return part;
}

LinearParts::LinearParts(const FieldSet& fields, std::vector<LinearPart> parts)
    : fields_(fields), parts_(std::move(parts)), growth_(make_operators()) {}

Coefficients LinearParts::make_operators() {
  return {fields_, "symbol", StateUse::none, "", [&](int c) -> Function<double> {
            const auto [linear, growth] = make_operator(c);
            operators_.push_back(linear);
            return growth;
          }};
}

/// Constants that differ by axis keep the fast solves, as a symbol does.
ShiftedOperator LinearParts::make_operator(int c) const {
  const Space& space = fields_.space();
  const auto& [medium, conduction, symbol] = parts_[c];
  if (conduction) return {conduction, 0};
  if (const auto constant = medium.constant(); constant && !symbol)
    return {space.laplacian(*constant), 0};
  const std::string key = fields_.key(c, symbol ? "symbol" : name_of_diffusion(fields_));
  if (!symbol && !space.boundary(0)) {
    throw InputError(
        key, fmt::format("the {} can differ by axis only on a grid, or a mesh with cells", key));
  }
  const AxisCoefficients by_axis = medium.constants().value();
  const FourierSymbol sigma = symbol.value_or(FourierSymbol(0, space.dimension()));
  return for_key(key,
                 [&] { return space.with_symbol(by_axis, sigma, fields_.shape().parts == 1); });
}

bool LinearParts::has_symbol() const {
  return std::ranges::any_of(parts_,
                             [](const LinearPart& part) { return part.symbol.has_value(); });
}

Coverage LinearParts::coverage(const Media& media,
                               const std::vector<const Coefficients*>& rest) const {
  Coverage coverage{.evidence = fields_.space().class_evidence()};
  const auto note = [](std::vector<std::string>& names, bool is_there, std::string_view name) {
    if (is_there && std::ranges::count(names, name) == 0) names.emplace_back(name);
  };
  note(coverage.covered, true, name_of_diffusion(fields_));
  for (const LinearPart& part : parts_) {
    note(coverage.covered, part.medium.damping > 0, "damping");
    note(coverage.covered, part.medium.capacity.uniform() != 1, "capacity");
    note(coverage.covered, part.medium.has_transfer(), "transfer");
  }
  note(coverage.covered, has_symbol(), "symbol");
  note(coverage.lower_order, !growth_.is_zero(), "the symbol's bounded growth");
  for (const Coefficients* coefficients : rest) {
    note(coverage.lower_order, !coefficients->is_zero(), coefficients->name());
    for (const Coefficient& coefficient : *coefficients) {
      if (!coverage.obstacle) coverage.obstacle = why_not_semilinear(coefficient, fields_, parts_);
    }
  }
  for (const BoundWall& wall : media.walls()) {
    note(coverage.lower_order, wall.flux_of_state.has_value(), "flux");
  }
  return coverage;
}

}  // namespace ahat::detail
