#pragma once

#include <memory>

#include "ahat/detail/layout.hpp"
#include "ahat/detail/linear_operator.hpp"

#include "operators/mesh/matrix_pair.hpp"

namespace ahat::detail {

/// For L = −α M⁻¹K, whose shifted systems are (M − σ_k M diag d + σ_k α K) x_k = M r_k. `layout`
/// has the natural order. The pair outlives the solver.
std::unique_ptr<DirectSolver> mesh_solver(const MatrixPair& pair, const Layout& layout,
                                          Complex alpha, int systems);

}  // namespace ahat::detail
