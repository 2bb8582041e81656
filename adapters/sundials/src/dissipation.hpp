#pragma once

#include <string>

#include "matrix.hpp"

namespace ahat::sundials {

/// Weights, the largest 1, that make the rows of L symmetric in magnitude if any do: those of a
/// mesh with unequal cells, or with a Neumann wall through its points. All 1 for a symmetric L.
Vector<double> balancing_weights(const Entries& L);

/// What Â-stability assumes: Σ w_i y_i (L y)_i ≤ 0 for all y, to within the rounding of L, with
/// equal weights or the balancing ones. An unknown whose row is zero is boundary data, and is left
/// out. Throws InputError for the field `name`.
void require_dissipative(const Entries& L, const std::string& name);

}  // namespace ahat::sundials
