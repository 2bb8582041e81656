#pragma once

#include <complex>
#include <memory>
#include <vector>

#include "ahat/detail/linear_operator.hpp"

#include "operators/box/box_plan.hpp"

namespace ahat::detail {

/// The flows of c Δ + ω (x ∂y − y ∂x), on a spectral box that is periodic in x and y. They are
/// exact for states that the grid resolves and that decay before its edges, and unitary if Re c =
/// 0.
std::unique_ptr<Exponential> rotating_exponential(const Layout& layout,
                                                  const std::vector<Axis>& axes,
                                                  const std::shared_ptr<const BoxPlan>& plan,
                                                  std::complex<double> c, double omega);

}  // namespace ahat::detail
