#pragma once

#include <filesystem>
#include <optional>
#include <ostream>

#include "case/options.hpp"

namespace ahat::app {

struct RunOptions {
  CaseOptions spec;
  std::optional<std::filesystem::path> out;  ///< out/NAME for NAME.toml, unless given
  bool json = false;
  bool resume = false;  ///< go on from the folder's checkpoint
  bool force = false;   ///< replace the folder's results
  bool check = false;   ///< measure the errors in time and space
};

/// `ahat run`. Returns or throws as io/exit_code.hpp describes.
int run_command(const RunOptions& options, std::ostream& out, std::ostream& err);

}  // namespace ahat::app
