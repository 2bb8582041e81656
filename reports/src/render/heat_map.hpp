#pragma once

#include "ahat/detail/reports/figure.hpp"

#include "render/canvas.hpp"
#include "render/frame.hpp"

namespace ahat::detail::reports {

/// The width that a colour bar and its labels take beside the frame.
inline constexpr double colour_bar_room = 88;

/// The field as it is drawn: equally spaced, and no finer than a page can show. Where samples
/// merge, the largest in size stands for them.
GridData rasterise(const GridData& field);

/// The picture in the frame, and its colour bar. What is not finite is grey.
void draw_heat_map(Canvas& canvas, const Frame& frame, const HeatMap& heat_map);

}  // namespace ahat::detail::reports
