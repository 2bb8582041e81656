#pragma once

#include "domains/medium.hpp"
#include "operators/mesh/sparse.hpp"

namespace ahat::detail {

class CellSpace;

/// Galerkin's method, with the coefficients constant in each cell and the capacities and transfers
/// lumped. A node on several walls with values is held by the first of them.
Conduction assemble(const CellSpace& space, const Medium& medium);

/// An entry for each two nodes that share a cell.
Sparse stiffness_pattern(const CellSpace& space);

}  // namespace ahat::detail
