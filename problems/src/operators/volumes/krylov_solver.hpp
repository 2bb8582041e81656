#pragma once

#include <memory>

#include "ahat/detail/linear_operator.hpp"

#include "operators/volumes/multigrid.hpp"

namespace ahat::detail {

/// For L = −α M⁻¹K on a box, in memory that is proportional to its cells. `levels` may be null if
/// there are no systems. All arguments outlive the solver.
std::unique_ptr<Resolvent> krylov_solver(const Layout& layout, const CellMatrices& cells,
                                         const MultigridLevels* levels, Complex alpha, int systems);

}  // namespace ahat::detail
