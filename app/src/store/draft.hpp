#pragma once

#include <filesystem>

#include "ahat/detail/ranks.hpp"

namespace ahat::app {

/// A file under a passing name, which all ranks write. It takes the place of its target at once,
/// or is removed.
class Draft {
 public:
  Draft(std::filesystem::path target, const detail::Ranks& ranks);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  const std::filesystem::path& path() const { return path_; }

  /// Returns once the new file and its name are on the disk. Collective.
  void commit();

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
  const detail::Ranks& ranks_;
};

}  // namespace ahat::app
