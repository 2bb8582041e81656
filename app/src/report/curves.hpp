#pragma once

#include <vector>

#include "report/canvas.hpp"
#include "report/figure.hpp"
#include "report/frame.hpp"
#include "report/legend.hpp"

namespace ahat::app {

/// The same line to the eye: of successive points in one column of pixels, only the first, the
/// highest, the lowest and the last are kept.
std::vector<Point> thin(const std::vector<Point>& line);

/// The plot's series, with flags for what the frame cannot hold, and its reference slopes.
void draw_curves(Canvas& canvas, const Frame& frame, const Plot& plot, Legend& legend);

}  // namespace ahat::app
