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
  explicit FlushSubnormals(bool on = true) { _mm_setcsr(on ? saved_ | flush : saved_ & ~flush); }
  ~FlushSubnormals() { _mm_setcsr(saved_); }
  static bool active() { return (_mm_getcsr() & flush) == flush; }

 private:
  static constexpr unsigned flush = 0x8040;  // results and operands
  unsigned saved_ = _mm_getcsr();
#else
  explicit FlushSubnormals(bool = true) {}
  static bool active() { return false; }
#endif
};

}  // namespace ahat::detail
