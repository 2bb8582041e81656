#pragma once

#include <string>

#include "ahat/detail/reports/report.hpp"

#include "run/result.hpp"

namespace ahat::detail::cases {

std::string summary_json(const RunResult& run);

/// Rows of a label and a text, for the report. summary_text() has the same for a terminal.
reports::Table summary_table(const RunResult& run);
std::string summary_text(const RunResult& run);

struct SolutionViews;

reports::Report run_report(const RunResult& run, const SolutionViews& solution);

}  // namespace ahat::detail::cases
