#include "ahat/detail/parallel.hpp"

#include <algorithm>
#include <exception>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "ahat/detail/subnormals.hpp"

namespace ahat::detail {

int available_threads() {
#ifdef _OPENMP
  return omp_in_parallel() != 0 ? 1 : omp_get_max_threads();
#else
  return 1;
#endif
}

void parallel_for(std::size_t count, int threads, FunctionRef<void(std::size_t, int)> work) {
  if (threads > 1) threads = std::min(threads, available_threads());
  if (threads <= 1 || count <= 1) {
    for (std::size_t item = 0; item < count; ++item) work(item, 0);
    return;
  }
#ifdef _OPENMP
  const FlushSubnormals::Mode mode = FlushSubnormals::current_mode();
  // A new thread inherits the mode of this one, and lives on to run the program's own loops.
  const FlushSubnormals inherited(FlushSubnormals::programs_mode());
  std::exception_ptr error;
#pragma omp parallel num_threads(threads)
  {
    const FlushSubnormals flush(mode);
    const int thread = omp_get_thread_num();
    const int team = omp_get_num_threads();
    try {
      const std::size_t end = count * (thread + 1) / team;
      for (std::size_t item = count * thread / team; item < end; ++item) work(item, thread);
    } catch (...) {
#pragma omp critical
      error = std::current_exception();
    }
  }
  if (error) std::rethrow_exception(error);
#endif
}

}  // namespace ahat::detail
