#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/reports/escape.hpp"
#include "ahat/detail/reports/figure.hpp"

#include "render/curves.hpp"
#include "render/frame.hpp"
#include "render/heat_map.hpp"
#include "render/legend.hpp"
#include "render/level_set.hpp"

namespace ahat::detail::reports {
namespace {

void check_sizes(const Plot& plot) {
  const auto whole = [](const GridData& f) { return f.values.size() == f.x.size() * f.y.size(); };
  const auto paired = [](const Series& s) { return s.x.size() == s.y.size(); };
  if (!std::ranges::all_of(plot.series, paired) || (plot.region && !whole(plot.region->field)) ||
      (plot.heat_map && !whole(plot.heat_map->field))) {
    throw std::invalid_argument("the plot '" + plot.title + "' lacks a value for some point");
  }
}

void fill_region(Canvas& canvas, const Frame& frame, const Region& region) {
  std::string d;
  for (std::vector<Point>& loop : outline(region)) {
    for (Point& point : loop) point = frame.place(point.x, point.y);
    d += path_through(loop, true);
  }
  Canvas filled;
  draw_region(filled, d);
  canvas.clipped(frame.box, filled);
}

void draw_all_reference_lines(Canvas& canvas, const Frame& frame, const Plot& plot,
                              Legend& legend) {
  const Box& box = frame.box;
  for (const ReferenceLines& lines : plot.verticals) {
    std::string d;
    for (const double value : lines.at) {
      const Point top{frame.place(value, 1).x, box.top};
      if (frame.holds(top)) d += path_through({top, {top.x, box.bottom()}});
    }
    if (!d.empty()) draw_reference_lines(canvas, d, legend.enter(lines));
  }
  for (const ReferenceLines& lines : plot.horizontals) {
    std::string d;
    for (const double value : lines.at) {
      const Point left{box.left, frame.place(1, value).y};
      if (frame.holds(left)) d += path_through({left, {box.right(), left.y}});
    }
    if (!d.empty()) draw_reference_lines(canvas, d, legend.enter(lines));
  }
}

/// Returns the height that the plot took, which equal aspect can make less than the cell's.
double draw_plot(Canvas& page, const Plot& plot, const Box& cell, Legend& legend) {
  check_sizes(plot);
  const Frame frame = fit_frame(plot, cell);
  Canvas canvas;
  if (plot.heat_map) draw_heat_map(canvas, frame, *plot.heat_map);
  if (plot.region) {
    fill_region(canvas, frame, *plot.region);
    legend.enter(*plot.region);
  }
  if (!plot.heat_map) draw_grid(canvas, frame);
  draw_all_reference_lines(canvas, frame, plot, legend);
  draw_axes(canvas, frame, plot, cell);
  draw_curves(canvas, frame, plot, legend);
  page.group("plot", canvas);
  return frame.box.bottom() + 44 - cell.top;
}

std::size_t columns_of(const Figure& figure) {
  const std::size_t count = std::max<std::size_t>(figure.plots.size(), 1);
  if (figure.columns > 0) return std::min({figure.columns, count, std::size_t{4}});
  return count == 4 ? 2 : std::min<std::size_t>(count, 3);
}

}  // namespace

std::string to_svg(const Figure& figure) {
  const std::size_t columns = columns_of(figure);
  const double width = columns == 1 ? 640 : 840;
  const double cell_width = width / static_cast<double>(columns);
  const double cell_height = columns == 1 ? 400 : columns == 2 ? 330 : 280;

  Canvas canvas;
  Legend legend(figure.infinity);
  double top = 0;
  double bottom = 0;
  for (std::size_t k = 0; k < figure.plots.size(); ++k) {
    if (k % columns == 0) top = bottom;
    const Box cell{static_cast<double>(k % columns) * cell_width, top, cell_width, cell_height};
    bottom = std::max(bottom, top + draw_plot(canvas, figure.plots[k], cell, legend));
  }
  const double height = std::ceil(bottom + legend.draw(canvas, bottom, width) + 4);
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" class="figure" role="img" aria-label="{2}" )"
      R"(width="{0}" height="{1}" viewBox="0 0 {0} {1}" fill="#222" font-size="{3}" )"
      R"(font-family="Helvetica,Arial,sans-serif" text-anchor="middle" stroke-linejoin="round">)"
      "\n<rect width=\"{0}\" height=\"{1}\" rx=\"4\" fill=\"#fff\"/>\n{4}</svg>\n",
      width, height, escape_markup(figure.caption), font_size, canvas.markup());
}

}  // namespace ahat::detail::reports
