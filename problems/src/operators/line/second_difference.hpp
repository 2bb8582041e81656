#pragma once

#include <complex>

#include "ahat/axis.hpp"
#include "ahat/detail/layout.hpp"

namespace ahat::detail {

/// out = q D in, for fields on a line in Strands, with D the scheme's stencil for h² u″.
void second_difference(const Layout& layout, const Axis& axis, Scheme scheme,
                       std::complex<double> q, const Fields& in, Fields& out);

}  // namespace ahat::detail
