#include "ahat/detail/threads.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

namespace ahat::detail {

void set_threads([[maybe_unused]] int count) {
#ifdef _OPENMP
  omp_set_num_threads(count);
#endif
}

}  // namespace ahat::detail
