#pragma once

#include <memory>

#include "ahat/detail/linear_operator.hpp"

#include "operators/volumes/conductances.hpp"

namespace ahat::detail {

/// For L = −α M⁻¹K on a line in Strands. The layout outlives the solver.
std::unique_ptr<DirectSolver> tridiagonal_solver(const Layout& layout, const CellMatrices& cells,
                                                 Complex alpha, int systems);

}  // namespace ahat::detail
