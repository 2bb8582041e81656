#pragma once

#include <cstdint>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace ahat::detail {

/// Treats subnormal numbers as zero while it lives, and then gives the thread its floating-point
/// state back. Decaying tails are full of them, and each can cost a hundred cycles.
class FlushSubnormals {
 public:
  /// The bits of the processor's control register that say which subnormals are flushed.
  enum class Mode : std::uint64_t {};

  explicit FlushSubnormals(Mode mode = Mode{flush}) {
    if (depth++ == 0) outermost_mode = current_mode();
    write((saved_ & ~flush) | static_cast<std::uint64_t>(mode));
  }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;
  ~FlushSubnormals() {
    write(saved_);
    --depth;
  }

  static Mode current_mode() { return Mode{read() & flush}; }

  /// The mode that the thread had when the program called the library.
  static Mode programs_mode() { return depth > 0 ? outermost_mode : current_mode(); }

 private:
#if defined(__x86_64__)
  static constexpr std::uint64_t flush = 0x8040;  // FTZ for results and DAZ for operands, in MXCSR
  static std::uint64_t read() { return _mm_getcsr(); }
  static void write(std::uint64_t state) { _mm_setcsr(static_cast<unsigned>(state)); }
#elif defined(__aarch64__)
  static constexpr std::uint64_t flush = 1U << 24;  // FZ for both, in FPCR
  static std::uint64_t read() {
    std::uint64_t state = 0;
    asm volatile("mrs %0, fpcr" : "=r"(state));
    return state;
  }
  static void write(std::uint64_t state) { asm volatile("msr fpcr, %0" : : "r"(state) : "memory"); }
#else
  static constexpr std::uint64_t flush = 0;
  static std::uint64_t read() { return 0; }
  static void write(std::uint64_t /*state*/) {}
#endif

  static inline thread_local int depth = 0;
  static inline thread_local Mode outermost_mode{};
  std::uint64_t saved_ = read();
};

}  // namespace ahat::detail
