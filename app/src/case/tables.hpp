#pragma once

#include "case/case.hpp"
#include "case/numbers.hpp"

// The readers of a case's larger tables.

namespace ahat::app {

enum class EquationType { heat, schroedinger };

EquationType read_equation_type(const Settings& settings);

AnyEquation read_equation(const Settings& settings, const Numbers& numbers, EquationType type,
                          const Grid& grid, const Scheme& scheme);

Scheme read_method(const Settings& settings, const Numbers& numbers, EquationType type);

}  // namespace ahat::app
