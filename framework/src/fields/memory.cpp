#include "ahat/detail/memory.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <new>

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "ahat/error.hpp"

#include "fields/cgroup.hpp"

namespace ahat::detail {
namespace {

constexpr std::align_val_t cache_line{64};
constexpr std::size_t smallest_mapping = std::size_t{32} << 10;
constexpr std::size_t huge_page = std::size_t{2} << 20;

#ifdef __SANITIZE_ADDRESS__
constexpr bool sanitized = true;  // and AddressSanitizer guards only what `new` returns
#else
constexpr bool sanitized = false;
#endif

/// The least of the machine's memory and of the limit on this container or job.
double shared_memory() {
  const double machine =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::min(machine, cgroup_memory_limit());
}

double address_space() {
  rlimit limit{};
  const bool limited = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return limited ? static_cast<double>(limit.rlim_cur) : HUGE_VAL;
}

/// Zeroed memory in whole huge pages, where the system has them. One page fault then does the work
/// of 512, and page faults take much of a short run's time.
std::shared_ptr<char> map_huge_pages(std::size_t bytes) {
  bytes = (bytes + huge_page - 1) / huge_page * huge_page;
  void* const address = mmap(nullptr, bytes + huge_page, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (address == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  char* const start =
      static_cast<char*>(address) + -reinterpret_cast<std::uintptr_t>(address) % huge_page;
#ifdef MADV_HUGEPAGE
  madvise(start, bytes, MADV_HUGEPAGE);
#endif
  return {start, [=](char*) { munmap(address, bytes + huge_page); }};
}

/// A mapping that smaller buffers share. No part of it is used twice, so each starts as zeros, and
/// it goes when the last of them does.
class SharedMapping {
 public:
  explicit SharedMapping(std::size_t size) : size_(size) {}

  std::shared_ptr<char> take(std::size_t bytes) {
    if (bytes > size_ / 2) return map_huge_pages(bytes);
    std::shared_ptr<char> mapping = mapping_.lock();
    if (!mapping || used_ + bytes > size_) {
      mapping_ = mapping = map_huge_pages(size_);
      used_ = 0;
    }
    char* const start = mapping.get() + used_;
    used_ += (bytes + 63) / 64 * 64;
    return {mapping, start};
  }

  void close() { mapping_.reset(); }

 private:
  std::size_t size_;
  std::weak_ptr<char> mapping_;
  std::size_t used_ = 0;
};

// A stepper reserves some fifty fields that it may never touch, and a system call for each would be
// a tenth of a short run.
thread_local SharedMapping used_memory(huge_page);
thread_local SharedMapping reserved_memory(32 * huge_page);

/// Reserved memory is mapped however small it is, so that it costs nothing until it is touched.
std::shared_ptr<char> allocate(std::size_t bytes, Use use) {
  if (use == Use::on_demand && bytes >= (sanitized ? smallest_mapping : 1)) {
    return reserved_memory.take(bytes);
  }
  if (bytes >= smallest_mapping && !sanitized) return used_memory.take(bytes);
  void* const memory = std::memset(operator new(bytes, cache_line), 0, bytes);
  return {static_cast<char*>(memory), [](char* start) { operator delete(start, cache_line); }};
}

}  // namespace

void require_memory(double bytes, std::string_view what, int processes) {
  static const double shared = shared_memory();
  const double usable = std::min(shared / processes, address_space());
  if (bytes <= usable) return;
  throw InputError("points",
                   fmt::format("{} needs about {:.3g} GB of memory, and there are {:.3g} GB", what,
                               bytes / 1e9, usable / 1e9));
}

double run_memory(double points, int reals, int stages) {
  constexpr int fields_per_stage = 6;  // Z, the solver's, the residual, Newton's, γ and its history
  constexpr int single_fields = 10;
  return 8 * points * reals * (fields_per_stage * stages + single_fields);
}

void begin_buffer_group() {
  used_memory.close();
  reserved_memory.close();
}

Buffer::Buffer(std::size_t size, Use use)
    : data_(std::reinterpret_pointer_cast<double>(allocate(size * sizeof(double), use))) {}

}  // namespace ahat::detail
