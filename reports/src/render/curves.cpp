#include "render/curves.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/reports/numbers.hpp"

namespace ahat::detail::reports {
namespace {

constexpr std::size_t max_markers_on_line = 200;

/// The line through the series, broken where a value is not finite.
std::string line_of(const Series& series, const Frame& frame) {
  std::string d;
  std::vector<Point> piece;
  for (std::size_t k = 0; k <= series.x.size(); ++k) {
    if (k < series.x.size() && std::isfinite(series.x[k]) && std::isfinite(series.y[k])) {
      piece.push_back(frame.place(series.x[k], series.y[k]));
      continue;
    }
    if (piece.size() == 1 && series.trace == Trace::line) {  // a lone point would not show
      piece = {{piece[0].x - 2, piece[0].y}, {piece[0].x + 2, piece[0].y}};
    }
    d += path_through(thin(piece));
    piece.clear();
  }
  return d;
}

/// Faint lines from the last finite values up to the stars of their infinite neighbours.
std::string leaders_of(const Series& series, const Frame& frame) {
  std::string d;
  for (std::size_t k = 1; k < series.x.size(); ++k) {
    const auto [finite, infinite] =
        std::isinf(series.y[k]) ? std::pair{k - 1, k} : std::pair{k, k - 1};
    const Point from = frame.place(series.x[finite], series.y[finite]);
    const Point to{frame.place(series.x[infinite], 1).x, frame.box.top};
    if (series.y[infinite] == HUGE_VAL && frame.holds(from) && frame.spans(to)) {
      d += path_through({from, to});
    }
  }
  return d;
}

std::vector<Point> markers_of(const Series& series, const Frame& frame) {
  if (series.trace == Trace::line) return {};
  if (series.trace != Trace::markers && series.x.size() > max_markers_on_line) return {};
  std::vector<Point> points;
  std::set<std::pair<long, long>> pixels;
  for (std::size_t k = 0; k < series.x.size(); ++k) {
    const Point p = frame.place(series.x[k], series.y[k]);
    if (frame.holds(p) && pixels.emplace(std::lround(p.x), std::lround(p.y)).second) {
      points.push_back(p);
    }
  }
  return points;
}

/// Draws the flags of one series. Those that would hide an earlier series' move inwards.
void draw_flags(Canvas& canvas, const Frame& frame, const Series& series, const SeriesStyle& style,
                std::vector<Point>& taken, Legend& legend) {
  std::vector<Point> own;
  std::optional<Flag> previous;
  for (std::size_t k = 0; k < series.x.size(); ++k) {
    const Point p = frame.place(series.x[k], series.y[k]);
    if (!frame.spans(p) || frame.holds(p) || std::isnan(p.y)) {
      previous.reset();
      continue;
    }
    const Flag flag = series.y[k] == HUGE_VAL ? Flag::infinite
                      : p.y < frame.box.top   ? Flag::above
                                              : Flag::below;
    // A plain line gets one flag each time that it leaves the frame.
    const bool repeated = std::exchange(previous, flag) == flag;
    if (repeated && series.trace == Trace::line) continue;
    Point at{p.x, flag == Flag::below ? frame.box.bottom() - 5 : frame.box.top};
    const auto covered = [&](Point q) { return std::hypot(q.x - at.x, q.y - at.y) < 5; };
    while (std::ranges::any_of(taken, covered)) at.y += flag == Flag::below ? -9 : 9;
    if (std::ranges::any_of(own, covered)) continue;
    own.push_back(at);
    draw_flag(canvas, at, flag, style.colour);
    legend.enter(flag);
  }
  taken.insert(taken.end(), own.begin(), own.end());
}

/// The middle of the segment in the frame whose gradient, in pixels, is nearest to this one.
std::optional<Point> closest_segment(const Series& series, const Frame& frame, double gradient) {
  std::optional<Point> best;
  double least = HUGE_VAL;
  for (std::size_t k = 1; k < series.x.size(); ++k) {
    const Point a = frame.place(series.x[k - 1], series.y[k - 1]);
    const Point b = frame.place(series.x[k], series.y[k]);
    const double misfit = std::abs((b.y - a.y) / (b.x - a.x) - gradient);
    if (frame.holds(a) && frame.holds(b) && misfit < least) {
      least = misfit;
      best = {(a.x + b.x) / 2, (a.y + b.y) / 2};
    }
  }
  return best;
}

void draw_slope(Canvas& canvas, const Frame& frame, const Series& series, double exponent) {
  const Box& box = frame.box;
  const double gradient = -exponent * (box.height / frame.y.span()) / (box.width / frame.x.span());
  const std::optional<Point> centre = closest_segment(series, frame, gradient);
  if (!centre) return;
  const double width = std::min(26.0, 34 / std::abs(gradient));
  const double height = width * std::abs(gradient);
  const double side = gradient > 0 ? -1 : 1;  // of the upright leg, which lies under the curve
  const double x = std::clamp(centre->x + side * (width / 2 + 2), box.left + 18, box.right() - 18);
  const double y = std::min(centre->y + height / 2 + 5, box.bottom() - 3);
  canvas.path("slope", path_through({{x, y - height}, {x, y}, {x - side * width, y}}, true),
              R"(fill="none" stroke="#555" stroke-width=".8")");
  canvas.text("slope-label", {x + 3 * side, y - std::min(height / 2, 8.0)},
              typeset_number(std::abs(exponent)), {side > 0 ? Anchor::start : Anchor::end, 10});
}

}  // namespace

std::vector<Point> thin(const std::vector<Point>& line) {
  std::vector<Point> kept;
  for (auto first = line.begin(); first != line.end();) {
    const auto end = std::find_if(
        first, line.end(), [&](const Point& p) { return std::floor(p.x) != std::floor(first->x); });
    const auto [low, high] = std::ranges::minmax_element(first, end, {}, &Point::y);
    for (const auto& point : std::set{first, low, high, end - 1}) kept.push_back(*point);
    first = end;
  }
  return kept;
}

void draw_curves(Canvas& canvas, const Frame& frame, const Plot& plot, Legend& legend) {
  std::vector<Point> flags;
  for (const Series& series : plot.series) {
    const SeriesStyle style = legend.enter(series);
    Canvas curve;
    if (series.trace != Trace::markers) {
      Canvas lines;
      draw_line(lines, line_of(series, frame), style);
      lines.path("leader", leaders_of(series, frame),
                 fmt::format(R"(stroke="{}" stroke-opacity=".45")", style.colour));
      curve.clipped(frame.box, lines);
    }
    draw_markers(curve, markers_of(series, frame), style);
    draw_flags(curve, frame, series, style, flags, legend);
    canvas.group("series", curve);
  }
  for (const Slope& slope : plot.slopes) {
    draw_slope(canvas, frame, plot.series.at(slope.series), slope.exponent);
  }
}

}  // namespace ahat::detail::reports
