#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/detail/reports/figure.hpp"

#include "render/canvas.hpp"

// How each kind of thing is drawn, in a plot and in the legend alike.

namespace ahat::detail::reports {

struct SeriesStyle {
  std::string_view colour;
  Trace trace = Trace::line_and_markers;
  Marker marker = Marker::circle;
  Dash dash = Dash::solid;
  bool hollow = false;
};

/// The style of the series that comes at `place` in its figure's legend.
SeriesStyle style_of(const Series& series, std::size_t place);

void draw_line(Canvas& canvas, std::string_view d, const SeriesStyle& style);
void draw_markers(Canvas& canvas, const std::vector<Point>& points, const SeriesStyle& style);
void draw_region(Canvas& canvas, std::string_view d);

/// Named lines get a dash pattern from their place among those of the figure. Others are solid.
void draw_reference_lines(Canvas& canvas, std::string_view d, std::optional<std::size_t> place);

enum class Flag { infinite, above, below };
void draw_flag(Canvas& canvas, Point at, Flag flag, std::string_view colour);

}  // namespace ahat::detail::reports
