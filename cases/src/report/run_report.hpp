#pragma once

#include <string>
#include <vector>

#include "ahat/detail/reports/report.hpp"

#include "run/result.hpp"

namespace ahat::detail::cases {

std::string summary_json(const RunResult& run);

/// Rows of a label and a text, for the report. summary_text() has the same for a terminal.
reports::Table summary_table(const RunResult& run);
std::string summary_text(const RunResult& run);

/// `solution` comes from FieldPlots.
reports::Report run_report(const RunResult& run, const std::vector<reports::Figure>& solution);

}  // namespace ahat::detail::cases
