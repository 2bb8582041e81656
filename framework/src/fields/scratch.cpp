#include <algorithm>
#include <new>
#include <stdexcept>

#include <sys/mman.h>

#include "ahat/detail/fields.hpp"

namespace ahat::detail {
namespace {

/// The largest tile holds a Jacobian and two more fields, or every stage and two more. A solve
/// nests fewer than eight of them.
constexpr std::size_t largest_tile =
    2 * max_components * (std::max(2 * max_components, max_stages) + 2) * tile_points;
constexpr std::size_t stack_size = 8 * largest_tile;

/// Address space, of which a run touches only what its shape needs.
struct ReservedStack {
  static constexpr std::size_t bytes = stack_size * sizeof(double);

  ReservedStack() = default;
  ReservedStack(const ReservedStack&) = delete;
  ReservedStack& operator=(const ReservedStack&) = delete;
  ~ReservedStack() { munmap(address, bytes); }

  void* address = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
};

}  // namespace

double* Scratch::reserve_stack() {
  thread_local const ReservedStack reserved;
  if (reserved.address == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  auto* const start = static_cast<double*>(reserved.address);
  stack_ = {start, start + stack_size};
  return start;
}

void Scratch::overflow() { throw std::length_error("a thread's scratch tiles exceed its stack"); }

}  // namespace ahat::detail
