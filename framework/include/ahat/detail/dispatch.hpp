#pragma once

#include <cstddef>
#include <type_traits>

namespace ahat::detail {

/// Points pass through a step in tiles of this many, so that a tile's work stays in cache.
inline constexpr std::size_t tile_points = 64;

enum class InstructionSet { baseline, avx2, avx512 };

/// The widest set that this processor has, or a narrower one if AHAT_ISA names it.
InstructionSet instruction_set();

/// The number of doubles in a vector register.
template <int lanes>
using Width = std::integral_constant<int, lanes>;

template <class Kernel>
[[gnu::flatten]] auto run_baseline(const Kernel& kernel) {
  return kernel(Width<2>{});
}

#if defined(__x86_64__) && !defined(AHAT_BASELINE_ONLY)
template <class Kernel>
[[gnu::flatten, gnu::target("avx2,fma")]] auto run_avx2(const Kernel& kernel) {
  return kernel(Width<4>{});
}

template <class Kernel>
[[gnu::flatten, gnu::target("avx512f,avx512dq,avx512vl,fma")]] auto run_avx512(
    const Kernel& kernel) {
  return kernel(Width<8>{});
}
#endif

/// Calls kernel(Width) in a copy compiled for the processor's vector instructions. Everything that
/// the kernel calls is inlined into that copy, so no wide instruction leaks into shared code.
template <class Kernel>
auto dispatch(const Kernel& kernel) {
#if defined(__x86_64__) && !defined(AHAT_BASELINE_ONLY)
  static const InstructionSet set = instruction_set();
  if (set == InstructionSet::avx512) return run_avx512(kernel);
  if (set == InstructionSet::avx2) return run_avx2(kernel);
#endif
  return run_baseline(kernel);
}

}  // namespace ahat::detail
