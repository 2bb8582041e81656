#pragma once

#include "ahat/detail/reports/method_analysis.hpp"
#include "ahat/detail/reports/figure.hpp"

namespace ahat::detail::reports {

/// Where |R| ≤ 1, with the poles and zeros of R, and a close view of a pole just left of the axis.
Figure stability_region_figure(const MethodAnalysis& analysis);

/// The two norms and |R| along the imaginary axis.
Figure imaginary_axis_figure(const MethodAnalysis& analysis);

}  // namespace ahat::detail::reports
