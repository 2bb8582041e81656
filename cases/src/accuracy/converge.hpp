#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ahat/converge.hpp"

#include "report/study_report.hpp"

// The parts of converge(). The command prints its table between them.

namespace ahat::detail::cases {

/// The rule that these numbers of steps break, if any.
std::optional<std::string> fault_of_steps(std::span<const std::int64_t> steps);

/// Makes the folder of the options, but leaves it empty.
StudyResult run_study(const Case& input, std::vector<std::int64_t> steps,
                      const ConvergeOptions& options);

/// Writes the report and summary.json, and returns the path of the report. Call it on one rank.
std::filesystem::path write_study(const StudyResult& result, const std::filesystem::path& folder);

/// Throws IntegrationError if there was nothing to measure the errors against.
void require_measurements(const StudyResult& result);

}  // namespace ahat::detail::cases
