#pragma once

#include "ahat/detail/reports/report.hpp"

#include "case/parsed_case.hpp"

namespace ahat::detail::cases {

/// Writes out each field's equation with its coefficients, its initial state and its walls, and
/// then the grid or mesh and the parameters.
void add_equation_section(reports::Report& report, const ParsedCase& spec);

}  // namespace ahat::detail::cases
