#pragma once

#include <filesystem>
#include <optional>
#include <ostream>

namespace ahat::app {

struct CounterexamplesOptions {
  std::optional<std::filesystem::path> out;
  bool json = false;
};

/// `ahat counterexamples`. A run that fails is a finding, so the exit code is 0 all the same.
int counterexamples_command(const CounterexamplesOptions& options, std::ostream& out,
                            std::ostream& err);

}  // namespace ahat::app
