#include "render/frame.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "render/heat_map.hpp"

namespace ahat::detail::reports {
namespace {

constexpr double tick_size = 11;

/// The extents of the data. Points beyond the ends given for x do not count towards y.
std::pair<Extent, Extent> extents_of(const Plot& plot, const GridData* field) {
  Extent x{plot.x.scale};
  Extent y{plot.y.scale};
  for (const Series& series : plot.series) {
    for (std::size_t k = 0; k < series.x.size(); ++k) {
      x.include(series.x[k]);
      const bool shown = series.x[k] >= plot.x.lower.value_or(-HUGE_VAL) &&
                         series.x[k] <= plot.x.upper.value_or(HUGE_VAL);
      if (shown) y.include(series.y[k]);
    }
  }
  if (field != nullptr) {
    x = {plot.x.scale};
    y = {plot.y.scale};
    for (const double value : field->x) x.include(value);
    for (const double value : field->y) y.include(value);
  } else {
    for (const ReferenceLines& lines : plot.horizontals) {
      for (const double value : lines.at) y.include(value);
    }
  }
  return {x, y};
}

double widest(const std::vector<Tick>& ticks) {
  double width = 0;
  for (const Tick& tick : ticks) width = std::max(width, text_width(tick.label, tick_size));
  return width;
}

std::vector<Tick> y_ticks(const Frame& frame) {
  return frame.y.ticks(static_cast<int>(frame.box.height / 30));
}

std::vector<Tick> x_ticks(const Frame& frame) {
  const double label = widest(frame.x.ticks(static_cast<int>(frame.box.width / 44)));
  std::vector<Tick> ticks =
      frame.x.ticks(static_cast<int>(frame.box.width / std::max(44.0, label + 12)));
  double taken = -HUGE_VAL;
  for (Tick& tick : ticks) {  // a label that would touch its neighbour is left out
    if (tick.label.empty()) continue;
    const double centre = tick.fraction * frame.box.width;
    const double half = text_width(tick.label, tick_size) / 2 + 1;
    if (centre - half < taken) {
      tick.label.clear();
    } else {
      taken = centre + half;
    }
  }
  return ticks;
}

double x_of(const Tick& tick, const Box& box) { return box.left + tick.fraction * box.width; }
double y_of(const Tick& tick, const Box& box) { return box.bottom() - tick.fraction * box.height; }
double length_of(const Tick& tick) { return tick.label.empty() ? 2.5 : 4.5; }

}  // namespace

Point Frame::place(double x_value, double y_value) const {
  const auto bounded = [](double fraction) { return std::clamp(fraction, -100.0, 100.0); };
  return {box.left + bounded(x.fraction(x_value)) * box.width,
          box.bottom() - bounded(y.fraction(y_value)) * box.height};
}

Frame fit_frame(const Plot& plot, const Box& cell) {
  const GridData* field = plot.heat_map ? &plot.heat_map->field
                          : plot.region ? &plot.region->field
                                        : nullptr;
  const auto [x, y] = extents_of(plot, field);
  const bool lines_only =
      std::ranges::all_of(plot.series, [](const Series& s) { return s.trace == Trace::line; });
  const double top = plot.title.empty() ? 14 : 32;
  Frame frame{{cell.left, cell.top + top, cell.width, cell.height - top - 44},
              AxisScale(plot.x, x, field != nullptr || lines_only ? 0 : 0.05),
              AxisScale(plot.y, y, field != nullptr ? 0 : 0.06)};
  Box& box = frame.box;
  const double left = 30 + std::max(widest(y_ticks(frame)), 28.0);
  box.left += left;
  box.width -= left + (plot.heat_map ? colour_bar_room : 16);
  if (plot.equal_aspect) {
    const double aspect = std::clamp(frame.y.span() / frame.x.span(), 0.05, 20.0);
    const double width = std::min(box.width, box.height / aspect);
    box = {box.left + (box.width - width) / 2, box.top, width, width * aspect};
  }
  return frame;
}

void draw_grid(Canvas& canvas, const Frame& frame) {
  const Box& box = frame.box;
  std::string d;
  for (const Tick& tick : x_ticks(frame)) {
    const double x = x_of(tick, box);
    if (!tick.label.empty()) d += path_through({{x, box.top}, {x, box.bottom()}});
  }
  for (const Tick& tick : y_ticks(frame)) {
    const double y = y_of(tick, box);
    if (!tick.label.empty()) d += path_through({{box.left, y}, {box.right(), y}});
  }
  canvas.path("grid", d, R"(stroke="#000" stroke-opacity=".07")");
}

void draw_axes(Canvas& canvas, const Frame& frame, const Plot& plot, const Box& cell) {
  const Box& box = frame.box;
  std::string d;
  for (const Tick& tick : x_ticks(frame)) {
    const double x = x_of(tick, box);
    d += path_through({{x, box.bottom()}, {x, box.bottom() + length_of(tick)}});
    canvas.text("x-tick", {x, box.bottom() + 14}, tick.label, {.size = tick_size});
  }
  const std::vector<Tick> ticks = y_ticks(frame);
  for (const Tick& tick : ticks) {
    const double y = y_of(tick, box);
    d += path_through({{box.left, y}, {box.left - length_of(tick), y}});
    canvas.text("y-tick", {box.left - 7, y}, tick.label, {Anchor::end, tick_size});
  }
  canvas.path("ticks", d, R"(stroke="#333" stroke-width=".8")");
  canvas.rectangle("frame", box, R"(fill="none" stroke="#333" stroke-width=".8")");

  const Point centre{box.left + box.width / 2, box.top + box.height / 2};
  const double room = 2 * std::min(centre.x - cell.left, cell.right() - centre.x);
  canvas.text("x-label", {centre.x, box.bottom() + 32}, frame.x.label(), {}, room);
  canvas.text("y-label", {box.left - widest(ticks) - 18, centre.y}, frame.y.label(),
              {.upwards = true}, 2 * (centre.y - cell.top));
  canvas.text("title", {centre.x, box.top - 18}, plot.title, {.bold = true}, room);
}

}  // namespace ahat::detail::reports
