#pragma once

#include <complex>
#include <memory>

#include "ahat/axis.hpp"
#include "ahat/detail/layout.hpp"
#include "ahat/detail/linear_operator.hpp"

namespace ahat::detail {

/// For L = q D on a line in Strands, with D the scheme's stencil for h² u″. Making it only reserves
/// memory, and nothing that it does afterwards allocates.
std::unique_ptr<DirectSolver> band_solver(const Layout& layout, const Axis& axis, Scheme scheme,
                                          std::complex<double> q, int systems);

}  // namespace ahat::detail
