#pragma once

#include "ahat/detail/reports/figure.hpp"

#include "render/axis_scale.hpp"
#include "render/canvas.hpp"

namespace ahat::detail::reports {

/// Where a plot's data go on the page.
struct Frame {
  Box box;
  AxisScale x;
  AxisScale y;

  /// Finite even for a point far outside, unless a coordinate is NaN.
  Point place(double x_value, double y_value) const;
  bool spans(Point p) const { return p.x >= box.left - 0.5 && p.x <= box.right() + 0.5; }
  bool holds(Point p) const {
    return spans(p) && p.y >= box.top - 0.5 && p.y <= box.bottom() + 0.5;
  }
};

/// The largest frame whose labels, title and colour bar stay within the cell.
Frame fit_frame(const Plot& plot, const Box& cell);

void draw_grid(Canvas& canvas, const Frame& frame);

/// The border, ticks, numbers, labels and title.
void draw_axes(Canvas& canvas, const Frame& frame, const Plot& plot, const Box& cell);

}  // namespace ahat::detail::reports
