#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <system_error>

#include <sys/mman.h>
#include <unistd.h>

#include "fuzz/targets.hpp"

namespace ahat::fuzz {

std::filesystem::path as_file(std::string_view bytes) {
  static const int file = memfd_create("input", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
    throw std::system_error(errno, std::generic_category(), "writing a file in memory");
  }
  return "/proc/self/fd/" + std::to_string(file);
}

}  // namespace ahat::fuzz

/// What libFuzzer calls. The variable AHAT_FUZZ_TARGET names the target.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ahat::fuzz;
  static const char* const name = std::getenv("AHAT_FUZZ_TARGET");
  static const Target* const target =
      std::ranges::find(targets, name != nullptr ? name : "", &Target::name);
  if (target == std::end(targets)) throw std::invalid_argument("AHAT_FUZZ_TARGET names no target");
  target->run({reinterpret_cast<const char*>(data), size});
  return 0;
}
