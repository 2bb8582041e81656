#pragma once

#include <complex>
#include <memory>

#include "ahat/detail/layout.hpp"
#include "ahat/detail/linear_operator.hpp"
#include "ahat/grid.hpp"

namespace ahat::detail {

/// Block tridiagonal elimination for L = q δ², with the strands of the line in the vector lanes.
/// Null if sweeps are the better way: its work grows with the cube of the stages.
std::unique_ptr<LinearStageSolver> linear_stages(const Layout& layout, Boundary boundary,
                                                 std::complex<double> q, int parts, int stages);

}  // namespace ahat::detail
