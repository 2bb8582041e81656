#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "report/canvas.hpp"
#include "report/figure.hpp"

// How each kind of thing is drawn, in a plot and in the legend alike.

namespace ahat::app {

struct Look {
  std::string_view colour;
  Trace trace = Trace::line_and_markers;
  Marker marker = Marker::circle;
  Dash dash = Dash::solid;
  bool hollow = false;
};

/// The look of the series that comes at `place` in its figure's legend.
Look look_of(const Series& series, std::size_t place);

void draw_line(Canvas& canvas, std::string_view d, const Look& look);
void draw_markers(Canvas& canvas, const std::vector<Point>& points, const Look& look);
void draw_region(Canvas& canvas, std::string_view d);

/// Rules with a name differ by their place among the figure's; those without are plain.
void draw_rules(Canvas& canvas, std::string_view d, std::optional<std::size_t> place);

enum class Flag { infinite, above, below };
void draw_flag(Canvas& canvas, Point at, Flag flag, std::string_view colour);

}  // namespace ahat::app
