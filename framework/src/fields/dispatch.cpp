#include "ahat/detail/dispatch.hpp"

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail {
namespace {

InstructionSet widest_supported() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return InstructionSet::baseline;
  }
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vl");
  return avx512 ? InstructionSet::avx512 : InstructionSet::avx2;
#else
  return InstructionSet::baseline;
#endif
}

InstructionSet widest_allowed() {
  const char* variable = std::getenv("AHAT_ISA");
  const std::string_view name = variable != nullptr ? variable : "";
  if (name == "baseline") return InstructionSet::baseline;
  if (name == "avx2") return InstructionSet::avx2;
  if (name == "avx512" || name.empty()) return InstructionSet::avx512;
  throw InputError(fmt::format("AHAT_ISA = \"{}\": must be baseline, avx2 or avx512", name));
}

}  // namespace

InstructionSet instruction_set() { return std::min(widest_supported(), widest_allowed()); }

}  // namespace ahat::detail
