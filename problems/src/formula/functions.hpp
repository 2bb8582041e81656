#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formula/expression.hpp"

namespace ahat::detail::formula {

/// A function that formulas may call. Real arguments give a real result, or NaN.
struct NamedFunction {
  std::string_view name;
  std::size_t arity;
  std::size_t real_arguments;  ///< this many, from the first on, must not be complex
  Expression (*build)(std::span<const Expression> arguments);
};

/// Null if there is none of that name.
const NamedFunction* find_function(std::string_view name);

std::vector<std::string> function_names();

}  // namespace ahat::detail::formula
