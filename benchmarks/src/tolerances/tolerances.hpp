#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ahat::benchmarks {

struct ToleranceOptions {
  std::vector<std::string> workloads{"heat1d", "nls1d", "heat2d", "gpe2d"};
  std::vector<double> tolerances{1e-4, 1e-6, 1e-8, 1e-10};
  std::string integrator = "collocation";
  int repeats = 3;
};

/// Compares error control with the cheapest equal steps, prints the table and writes a report.
/// Returns false if a run under error control fails.
bool study_tolerances(const ToleranceOptions& options, const std::filesystem::path& out);

}  // namespace ahat::benchmarks
