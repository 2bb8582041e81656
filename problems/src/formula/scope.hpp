#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "ahat/detail/parsed_formula.hpp"

#include "formula/graph.hpp"

namespace ahat::detail::formula {

/// The names of a signature's arguments, in their order.
std::vector<std::pair<std::string_view, Variable>> arguments_of(const Signature& signature);

/// pi, i and e. A parameter may take the name of the last.
const Parameters& built_in_constants();

}  // namespace ahat::detail::formula
