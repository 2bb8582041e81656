#pragma once

#include <complex>
#include <memory>

#include "ahat/detail/linear_operator.hpp"

#include "operators/box/box_plan.hpp"

namespace ahat::detail {

/// The flows of c Δ on a box, for a plan that transforms along every axis.
std::unique_ptr<Exponential> box_exponential(const Layout& layout,
                                             const std::shared_ptr<const BoxPlan>& plan,
                                             std::complex<double> c);

}  // namespace ahat::detail
