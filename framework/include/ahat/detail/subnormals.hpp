#pragma once

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace ahat::detail {

/// Treats subnormal numbers as zero while it lives, and then gives the thread its floating-point
/// state back. Decaying tails are full of them, and each can cost a hundred cycles.
class FlushSubnormals {
 public:
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;

#ifdef __x86_64__
  FlushSubnormals() { _mm_setcsr(saved_ | flush_results | flush_operands); }
  ~FlushSubnormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned flush_results = 0x8000;
  static constexpr unsigned flush_operands = 0x0040;
  unsigned saved_ = _mm_getcsr();
#else
  FlushSubnormals() {}
  ~FlushSubnormals() {}
#endif
};

}  // namespace ahat::detail
