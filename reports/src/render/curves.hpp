#pragma once

#include <vector>

#include "ahat/detail/reports/figure.hpp"

#include "render/canvas.hpp"
#include "render/frame.hpp"
#include "render/legend.hpp"

namespace ahat::detail::reports {

/// Drops the points that would not show: of successive points in one column of pixels, only the
/// first, the highest, the lowest and the last are kept.
std::vector<Point> thin(const std::vector<Point>& line);

/// The plot's series, with flags for what the frame cannot hold, and its reference slopes.
void draw_curves(Canvas& canvas, const Frame& frame, const Plot& plot, Legend& legend);

}  // namespace ahat::detail::reports
