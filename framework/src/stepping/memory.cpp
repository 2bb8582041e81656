#include "ahat/detail/memory.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <new>

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "ahat/error.hpp"

namespace ahat::detail {
namespace {

constexpr std::align_val_t cache_line{64};
constexpr std::size_t smallest_mapping = std::size_t{32} << 10;
constexpr std::size_t huge_page = std::size_t{2} << 20;

/// The least of the machine's memory and of the limits on this process and its container.
double usable_memory() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double limit = 0; std::ifstream(path) >> limit) bytes = std::min(bytes, limit);
  }
  return bytes;
}

char* map(std::size_t bytes, int flags) {
  void* address =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
  if (address == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  return static_cast<char*>(address);
}

/// A mapping of whole huge pages: one fault then does the work of 512.
char* map_huge(std::size_t bytes) {
  char* const wide = map(bytes + huge_page, MAP_NORESERVE);
  const std::size_t head = -reinterpret_cast<std::uintptr_t>(wide) % huge_page;
  if (head > 0) munmap(wide, head);
  munmap(wide + head + bytes, huge_page - head);
  madvise(wide + head, bytes, MADV_HUGEPAGE);
  return wide + head;
}

}  // namespace

void require_memory(double bytes, std::string_view what) {
  static const double usable = usable_memory();
  if (bytes <= usable) return;
  throw InputError("points",
                   fmt::format("{} needs about {:.3g} GB of memory, and there are {:.3g} GB", what,
                               bytes / 1e9, usable / 1e9));
}

double run_memory(double points, int parts, int stages) {
  constexpr int fields_per_stage = 6;  // Z, the solver's, two for the residual, γ and its history
  constexpr int single_fields = 10;
  return 8 * points * parts * (fields_per_stage * stages + single_fields);
}

Buffer::Buffer(std::size_t size, Use use) {
  std::size_t bytes = size * sizeof(double);
  if (bytes < smallest_mapping) {
    void* memory = operator new(bytes, cache_line);
    data_ = {static_cast<double*>(std::memset(memory, 0, bytes)), Release{0}};
    return;
  }
  // Page faults are much of a short run, so pages come in bulk.
  char* memory = nullptr;
  if (bytes >= huge_page / 4) {
    bytes = (bytes + huge_page - 1) / huge_page * huge_page;
    memory = map_huge(bytes);
  } else {
    memory = map(bytes, use == Use::always ? MAP_POPULATE : MAP_NORESERVE);
  }
  data_ = {reinterpret_cast<double*>(memory), Release{bytes}};
}

void Buffer::Release::operator()(double* data) const {
  if (mapped_bytes > 0) {
    munmap(data, mapped_bytes);
  } else {
    operator delete(data, cache_line);
  }
}

}  // namespace ahat::detail
