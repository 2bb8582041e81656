#include "fields/cgroup.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <optional>
#include <sstream>
#include <string>

namespace ahat::detail {
namespace {

using std::filesystem::path;

/// Version 1 has a hierarchy for each controller. Version 2 has a single one, which names none.
struct CgroupVersion {
  const char* file_system;
  const char* controller;
  const char* limit_file;
};

constexpr CgroupVersion cgroup_versions[] = {{"cgroup", "memory", "memory.limit_in_bytes"},
                                             {"cgroup2", "", "memory.max"}};

/// The process's group, from lines of the form ID:CONTROLLER,CONTROLLER:GROUP.
std::optional<path> own_cgroup(const path& root, const std::string& controller) {
  std::ifstream lines(root / "proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string group;
  while (getline(lines, id, ':') && getline(lines, controllers, ':') && getline(lines, group)) {
    if ((',' + controllers + ',').find(',' + controller + ',') != std::string::npos) return group;
  }
  return std::nullopt;
}

/// The least number in the files of that name, from the folder `top` down to top/below.
double least_on_path(path top, const path& below, const char* name) {
  double least = HUGE_VAL;
  for (const path& part : "." / below) {
    if (part == "..") return HUGE_VAL;  // the group lies outside what is mounted
    top /= part;
    if (double limit = 0; std::ifstream(top / name) >> limit) least = std::min(least, limit);
  }
  return least;
}

}  // namespace

double cgroup_memory_limit(const path& root) {
  double least = HUGE_VAL;
  std::ifstream mounts(root / "proc/self/mountinfo");
  // A line is ID PARENT DEVICE GROUP FOLDER OPTIONS... - TYPE ..., and a container's GROUP is its
  // own.
  for (std::string line; getline(mounts, line);) {
    std::istringstream words(line);
    std::string word;
    path top_group;
    path folder;
    words >> word >> word >> word >> top_group >> folder;
    while (words >> word && word != "-") continue;
    words >> word;
    for (const CgroupVersion& version : cgroup_versions) {
      if (word != version.file_system) continue;
      const path group = own_cgroup(root, version.controller).value_or(top_group);
      least =
          std::min(least, least_on_path(root / folder.relative_path(),
                                        group.lexically_relative(top_group), version.limit_file));
    }
  }
  return least;
}

}  // namespace ahat::detail
