#pragma once

#include <complex>

#include "ahat/detail/layout.hpp"

namespace ahat::detail {

/// out = q δ² in, for fields on a line in Strands. It subtracts differences of neighbours, which
/// are exact for smooth fields, so that rounding is not multiplied by q.
void second_difference(const Layout& layout, std::complex<double> q, const Fields& in, Fields& out);

}  // namespace ahat::detail
