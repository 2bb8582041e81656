#pragma once

#include <filesystem>
#include <optional>
#include <ostream>
#include <string>

#include "case/options.hpp"

namespace ahat::app {

struct ConvergeOptions {
  CaseOptions spec;
  std::string steps;  ///< "20,40,80"
  std::optional<std::filesystem::path> out;
  bool json = false;
};

/// `ahat converge`. Returns or throws as io/exit_code.hpp describes.
int converge_command(const ConvergeOptions& options, std::ostream& out, std::ostream& err);

}  // namespace ahat::app
