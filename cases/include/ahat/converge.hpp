#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ahat/run.hpp"

namespace ahat {

struct ConvergeOptions {
  std::optional<std::filesystem::path> folder{};  ///< for the report and summary.json
  ProgressCallback progress{};
  MessageCallback warning{};
};

struct Convergence {
  struct Run {
    std::int64_t steps = 0;
    /// Relative, in l2, against equation.exact or else a reference. A failed run has none.
    std::optional<double> error{};
    std::optional<double> order{};  ///< from this run and the one before
  };

  std::vector<Run> runs{};  ///< by ascending number of steps
  std::vector<std::string> warnings{};
  std::string json{};  ///< what `ahat converge --json` prints
  std::string text{};  ///< what `ahat converge` prints
};

/// Does what `ahat converge` does, and prints nothing. Throws InputError and StabilityError as
/// run() does, and IntegrationError if there is no ground state or nothing to measure against.
Convergence converge(const Case& input, std::vector<std::int64_t> steps,
                     const ConvergeOptions& options = {});

}  // namespace ahat
