#pragma once

#include <cstddef>

#include "ahat/detail/memory.hpp"

#include "operators/packs.hpp"

namespace ahat::detail {

inline constexpr std::size_t pencil_lines = 8;

/// One complex point of each line of a Pencil.
struct alignas(64) Slice {
  double re[pencil_lines];
  double im[pencil_lines];

  std::complex<double> get(std::size_t line) const { return {re[line], im[line]}; }

  void set(std::size_t line, std::complex<double> z) {
    re[line] = z.real();
    im[line] = z.imag();
  }
};

/// Starts to load a slice that will be needed soon, so that the load overlaps with other work.
inline void prefetch(const Slice& slice) {
  __builtin_prefetch(slice.re, 0, 2);
  __builtin_prefetch(slice.im, 0, 2);
  asm volatile("");  // or GCC drops a call that does nothing else
}

/// Parallel lines of a box, one in each vector lane. An algorithm for one line then runs on all of
/// them as it is written in the textbook, with no shuffles.
struct Pencil {
  Slice* first = nullptr;
  std::size_t stride = 1;

  Slice& operator[](std::size_t j) const { return first[j * stride]; }
  Pencil from(std::size_t j) const { return {first + j * stride, stride}; }
};

/// Slices that start as zeros.
class Slices {
 public:
  Slices() = default;
  explicit Slices(std::size_t count) : buffer_(count * sizeof(Slice) / sizeof(double)) {}

  Slice* data() { return reinterpret_cast<Slice*>(buffer_.data()); }

 private:
  Buffer buffer_;
};

/// As many of a pencil's lines as fit in a register.
template <int lanes>
struct Lines {
  using Value = ComplexPack<lanes>;

  Value load(const Slice& from) const { return Value::load(from.re, from.im, first); }
  void store(const Value& z, Slice& to) const { z.store(to.re, to.im, first); }

  std::size_t first;
};

/// Calls kernel(Lines) until all the lines of a pencil are done. The kernel is copied, so that no
/// store to a slice can alias its captured values, and they stay in registers.
template <class Kernel>
void for_lines(const Kernel& kernel) {
  dispatch([&]<int lanes>(Width<lanes>) {
    const Kernel local = kernel;  // NOLINT(performance-unnecessary-copy-initialization)
    for (std::size_t first = 0; first < pencil_lines; first += lanes) local(Lines<lanes>{first});
  });
}

}  // namespace ahat::detail
