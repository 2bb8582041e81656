#pragma once

#include <filesystem>

namespace ahat::detail {

/// The least limit in bytes on the memory of this process's control group and of those above it, or
/// infinity. Containers and batch systems set these. `root` is the folder that holds proc and sys.
double cgroup_memory_limit(const std::filesystem::path& root = "/");

}  // namespace ahat::detail
