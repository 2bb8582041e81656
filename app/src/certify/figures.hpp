#pragma once

#include "certify/findings.hpp"
#include "report/figure.hpp"

namespace ahat::app {

/// Where |R| ≤ 1, with the poles and zeros of R, and a close view of a pole just left of the axis.
Figure stability_region_figure(const Findings& findings);

/// The two norms and |R| along the imaginary axis.
Figure imaginary_axis_figure(const Findings& findings);

}  // namespace ahat::app
