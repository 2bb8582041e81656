#pragma once

#include <complex>
#include <memory>

#include "ahat/detail/linear_operator.hpp"

#include "operators/line/line_filter.hpp"

namespace ahat::detail {

/// The flows of c Δ on a line.
std::unique_ptr<Exponential> line_exponential(const Layout& layout,
                                              const std::shared_ptr<const LineModes>& modes,
                                              std::complex<double> c);

}  // namespace ahat::detail
