#include <fmt/format.h>

#include "ahat/sundials.hpp"

namespace ahat::sundials {

Eigen::Map<Vector<double>> view(N_Vector y) {
  if (y == nullptr) throw InputError("y", "the N_Vector is a null pointer");
  switch (const N_Vector_ID id = N_VGetVectorID(y)) {
    case SUNDIALS_NVEC_SERIAL:
    case SUNDIALS_NVEC_OPENMP:
    case SUNDIALS_NVEC_PTHREADS:
      break;
    default:
      throw InputError("y", fmt::format("the N_Vector has the id {}: it must be a serial, OpenMP "
                                        "or Pthreads vector, whose values lie in one array",
                                        static_cast<int>(id)));
  }
  double* values = N_VGetArrayPointer(y);
  if (values == nullptr) throw InputError("y", "the N_Vector is empty: it has no array of values");
  return {values, static_cast<Index>(N_VGetLength(y))};
}

}  // namespace ahat::sundials
