#pragma once

#include <complex>
#include <memory>

#include "ahat/detail/layout.hpp"
#include "ahat/detail/linear_operator.hpp"
#include "ahat/grid.hpp"

namespace ahat::detail {

/// Block tridiagonal elimination for L = q δ², with the strands of the line in the vector lanes.
/// Null on a periodic or tiny line, and for many stages, since the work grows with their cube.
std::unique_ptr<LinearStageSolver> linear_stages(const Layout& layout, Boundary boundary,
                                                 std::complex<double> q, int parts, int stages);

}  // namespace ahat::detail
