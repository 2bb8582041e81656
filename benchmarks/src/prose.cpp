#include "prose.hpp"

#include <fstream>
#include <string_view>
#include <thread>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"

namespace ahat::benchmarks {
namespace {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) {
      return std::string(detail::trim(std::string_view(line).substr(line.find(':') + 1)));
    }
  }
  return "An unnamed processor";
}

}  // namespace

std::string describe_machine() {
  return fmt::format("{}, {} logical cores; {}, {} build.", processor_name(),
                     std::thread::hardware_concurrency(), AHAT_COMPILER, AHAT_BUILD_TYPE);
}

std::string milliseconds(double seconds) {
  return fmt::format("{:.{}f}", 1e3 * seconds, seconds < 0.01 ? 2 : seconds < 0.1 ? 1 : 0);
}

std::string ratio(double numerator, double denominator) {
  return fmt::format("{:.2f}", numerator / denominator);
}

}  // namespace ahat::benchmarks
