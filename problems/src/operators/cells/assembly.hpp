#pragma once

#include "domains/medium.hpp"

namespace ahat::detail {

class CellSpace;

/// Galerkin's method, with the coefficients constant in each cell and the capacities and transfers
/// lumped. A node on several walls with values is held by the first of them.
Conduction assemble(const CellSpace& space, const Medium& medium);

}  // namespace ahat::detail
