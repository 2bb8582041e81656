#pragma once

#include <memory>
#include <string>

#include "ahat/detail/model.hpp"
#include "ahat/detail/parsed_formula.hpp"
#include "ahat/heat.hpp"

#include "formula/expression_graph.hpp"

namespace ahat::testing {

using ModelPointer = std::shared_ptr<const detail::Model>;

/// Its points are x = 0.01, 0.02, …, 0.99.
inline Grid unit_line() { return Grid::dirichlet({0, 1}, 99); }

inline Grid unit_square(Index points, const detail::Ranks& ranks = detail::Ranks::alone()) {
  return {{{{0, 1}, points}, {{0, 1}, points}}, Scheme::fd2, ranks};
}

/// A function of the state of this name, if any, and of the coordinates and the time.
inline detail::BlockFunction compiled(const std::string& text, std::string_view state = {},
                                      int dimension = 1, int parts = 1) {
  const detail::Signature signature{state, dimension, true};
  return detail::formula::as_block_function(
      detail::ParsedFormula(text, signature).graph().compile(dimension, parts));
}

inline ModelPointer heated_by(const std::string& source, const Domain& domain = unit_line()) {
  return model_of(heat(domain, {.source = compiled(source, {}, domain.dimension())}));
}

inline ModelPointer reacting_by(const Function<double>& reaction) {
  return model_of(heat(unit_line(), {.reaction = reaction}));
}

}  // namespace ahat::testing
