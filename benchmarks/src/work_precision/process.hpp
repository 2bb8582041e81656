#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ahat::benchmarks {

struct Exit {
  bool success = false;
  std::string output;
  std::string errors;
};

/// Starts a new process and waits for it. Its two streams pass through files in `scratch`.
Exit run_process(std::vector<std::string> command, const std::filesystem::path& scratch);

}  // namespace ahat::benchmarks
