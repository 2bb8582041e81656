#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ahat::benchmarks {

std::vector<std::string> cost_topics();

struct CostOptions {
  std::vector<std::string> topics = cost_topics();
  int repeats = 5;
};

/// Prints a table for each topic, and writes a report.
void study_costs(const CostOptions& options, const std::filesystem::path& out);

}  // namespace ahat::benchmarks
