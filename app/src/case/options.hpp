#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ahat/detail/ranks.hpp"

namespace ahat::app {

/// A case as a command line names it.
struct CaseOptions {
  std::filesystem::path file{};
  std::vector<std::string> overrides{};  ///< each "table.key=value"
  bool allow_unstable = false;
  const detail::Ranks* ranks = &detail::Ranks::alone();  ///< that divide the grid
};

}  // namespace ahat::app
