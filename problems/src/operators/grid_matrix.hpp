#pragma once

#include <memory>
#include <span>

#include "ahat/axis.hpp"

#include "operators/mesh/matrix_pair.hpp"

namespace ahat::detail {

/// K = −Δ of a whole finite-difference grid and M = I, ordered and analysed for factoring.
std::unique_ptr<const MatrixPair> grid_matrices(std::span<const Axis> axes, Scheme scheme);

/// An estimate of the bytes in the factors of one shifted system, from the box's shape alone.
double factor_memory(std::span<const Axis> axes, Scheme scheme);

/// Whether the factors are small enough to be made without being asked for.
bool is_affordable(std::span<const Axis> axes, Scheme scheme);

/// Returns make(). Throws InputError, for the key "solver", if its factors do not fit in memory.
std::unique_ptr<DirectSolver> with_factors_of(std::span<const Axis> axes, Scheme scheme,
                                              int systems,
                                              FunctionRef<std::unique_ptr<DirectSolver>()> make);

}  // namespace ahat::detail
