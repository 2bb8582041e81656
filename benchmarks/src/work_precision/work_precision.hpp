#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "work_precision/race.hpp"

namespace ahat::benchmarks {

/// Races the workloads, or all that have case files, prints the ratios and writes a report.
/// Returns false if one of ahat's cases misses its error.
bool work_precision(std::vector<std::string> workloads, const RaceOptions& options,
                    const std::filesystem::path& out);

}  // namespace ahat::benchmarks
