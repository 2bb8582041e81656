#pragma once

#include <nvector/nvector_serial.h>

#include "arrays.hpp"

namespace ahat::peers {

inline Out data_of(N_Vector vector) { return NV_DATA_S(vector); }

/// Gives a serial vector, and its clones, aligned storage and vectorised operations. Debian builds
/// SUNDIALS without optimisation, and its own would make it an unfairly slow peer.
void use_fast_kernels(N_Vector vector);

}  // namespace ahat::peers
