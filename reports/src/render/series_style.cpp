#include "render/series_style.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

namespace ahat::detail::reports {
namespace {

/// Okabe and Ito's colours for all kinds of colour vision, less the yellow.
constexpr std::array<std::string_view, 7> palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                  "#e69f00", "#56b4e9", "#222222"};

std::string_view dash_attribute(Dash dash) {
  constexpr std::array patterns{"", R"( stroke-dasharray="6 3")", R"( stroke-dasharray="1.5 2.5")",
                                R"( stroke-dasharray="7 2.5 1.5 2.5")"};
  return patterns.at(static_cast<std::size_t>(dash));
}

/// The corners of a regular polygon; the first is `turn` whole turns from the top.
std::vector<Point> corners(Point centre, int count, double radius, double turn) {
  std::vector<Point> points;
  for (int k = 0; k < count; ++k) {
    const double angle = 2 * std::numbers::pi * (turn + static_cast<double>(k) / count);
    points.push_back({centre.x + radius * std::sin(angle), centre.y - radius * std::cos(angle)});
  }
  return points;
}

/// Strokes through the centre that join the opposite corners of a polygon.
std::string spokes(const std::vector<Point>& tips) {
  const std::size_t half = tips.size() / 2;
  std::string d;
  for (std::size_t k = 0; k < half; ++k) d += path_through({tips[k], tips[k + half]});
  return d;
}

std::string shape(Marker marker, Point at, double size) {
  switch (marker) {
    case Marker::circle:
      return path_through({{at.x - size, at.y}}) +
             fmt::format("a{0},{0} 0 1 0 {1},0a{0},{0} 0 1 0 -{1},0Z", size, 2 * size);
    case Marker::square:
      return path_through(corners(at, 4, 1.27 * size, 0.125), true);
    case Marker::diamond:
      return path_through(corners(at, 4, 1.3 * size, 0), true);
    case Marker::triangle:
      return path_through(corners(at, 3, 1.4 * size, 0), true);
    case Marker::wedge:
      return path_through(corners(at, 3, 1.4 * size, 0.5), true);
    case Marker::cross:
      return spokes(corners(at, 4, 2 * size, 0.125));
  }
  return {};
}

}  // namespace

SeriesStyle style_of(const Series& series, std::size_t place) {
  // The cycles' lengths have no common factor, so that no two of a long list look alike.
  const std::size_t dash = series.trace == Trace::line ? place : place / palette.size();
  return {palette[series.colour.value_or(place) % palette.size()], series.trace,
          series.marker.value_or(static_cast<Marker>(place % 5)),
          series.dash.value_or(static_cast<Dash>(dash % 4)), series.hollow};
}

void draw_line(Canvas& canvas, std::string_view d, const SeriesStyle& style) {
  canvas.path("line", d,
              fmt::format(R"(fill="none" stroke="{}" stroke-width="1.4"{})", style.colour,
                          dash_attribute(style.dash)));
}

void draw_markers(Canvas& canvas, const std::vector<Point>& points, const SeriesStyle& style) {
  std::string d;
  for (const Point& point : points) d += shape(style.marker, point, style.hollow ? 3.4 : 2.5);
  canvas.path("markers", d,
              fmt::format(R"(fill="{}" stroke="{}" stroke-width="{}")",
                          style.hollow ? "none" : style.colour, style.colour,
                          style.marker == Marker::cross ? 1.4 : 1.1));
}

void draw_region(Canvas& canvas, std::string_view d) {
  canvas.path("region", d, R"(fill="#d3e6f4" fill-rule="evenodd" stroke="#0072b2")");
}

void draw_reference_lines(Canvas& canvas, std::string_view d, std::optional<std::size_t> place) {
  const auto dash = static_cast<Dash>(place ? 1 + *place % 3 : 0);
  canvas.path("rules", d,
              fmt::format(R"(stroke="#777" stroke-width=".8"{})", dash_attribute(dash)));
}

void draw_flag(Canvas& canvas, Point at, Flag flag, std::string_view colour) {
  const std::string paint = fmt::format(R"(fill="none" stroke="{}" stroke-width="1.5")", colour);
  if (flag == Flag::infinite) return canvas.path("infinite", spokes(corners(at, 6, 4.8, 0)), paint);
  const double rise = flag == Flag::above ? 2.5 : -2.5;
  canvas.path("off-scale",
              path_through({{at.x - 4, at.y + rise}, {at.x, at.y - rise}, {at.x + 4, at.y + rise}}),
              paint);
}

}  // namespace ahat::detail::reports
