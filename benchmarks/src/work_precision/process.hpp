#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ahat::benchmarks {

struct Exit {
  bool success = false;
  std::string output;
  std::string errors;
  double peak_bytes = 0;  ///< resident, in the largest of the process and those that it started
};

/// Starts a new process and waits for it. Its two streams pass through files in `scratch`.
Exit run_process(std::vector<std::string> command, const std::filesystem::path& scratch);

}  // namespace ahat::benchmarks
