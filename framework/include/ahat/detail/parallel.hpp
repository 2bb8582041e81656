#pragma once

#include <cstddef>

#include "ahat/detail/function_ref.hpp"

namespace ahat::detail {

/// The threads that OpenMP would use now, or 1 without it.
int available_threads();

/// Calls work(item, thread) for each item < count, on at most `threads` threads. Each thread takes
/// one run of consecutive items, the same every time, and flushes subnormals as the caller does.
/// An exception reaches the caller.
void parallel_for(std::size_t count, int threads,
                  FunctionRef<void(std::size_t item, int thread)> work);

}  // namespace ahat::detail
