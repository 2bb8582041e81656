#pragma once

#include "ahat/laplacian.hpp"

namespace ahat::detail {

/// Throws InputError, for the field "laplacian", if on some of a few fixed vectors the operator is
/// not linear, self-adjoint and negative semidefinite, or its solver or inner product is wrong.
void probe(const Laplacian& laplacian);

/// Whether it takes a real vector to a real one.
bool keeps_real(const Laplacian& laplacian);

}  // namespace ahat::detail
