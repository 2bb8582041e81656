#include "render/legend.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ahat::detail::reports {
namespace {

constexpr double sample_width = 26;
constexpr double gap = 6;
constexpr double column_gap = 18;
constexpr double row_height = 18;

std::string sample_line(Point centre) {
  return path_through(
      {{centre.x - sample_width / 2, centre.y}, {centre.x + sample_width / 2, centre.y}});
}

/// The widths of the columns, when entries of these widths fill `rows` rows downwards.
std::vector<double> column_widths(const std::vector<double>& widths, std::size_t rows) {
  std::vector<double> columns((widths.size() + rows - 1) / rows);
  for (std::size_t k = 0; k < widths.size(); ++k) {
    columns[k / rows] = std::max(columns[k / rows], widths[k]);
  }
  return columns;
}

double sum(const std::vector<double>& values) { return std::reduce(values.begin(), values.end()); }

}  // namespace

void Legend::add(Entry entry) {
  const auto same = [&](const Entry& e) { return e.rank == entry.rank && e.name == entry.name; };
  if (entry.name.empty() || std::ranges::any_of(entries_, same)) return;
  const auto place = std::ranges::upper_bound(entries_, entry.rank, {}, &Entry::rank);
  entries_.insert(place, std::move(entry));
}

SeriesStyle Legend::enter(const Series& series) {
  const std::size_t place =
      series_places_.emplace(series.name, series_places_.size()).first->second;
  const SeriesStyle style = style_of(series, place);
  if (!series.in_legend) return style;
  add({series.name, [style](Canvas& canvas, Point at) {
         if (style.trace != Trace::markers) draw_line(canvas, sample_line(at), style);
         if (style.trace != Trace::line) draw_markers(canvas, {at}, style);
       }});
  return style;
}

std::optional<std::size_t> Legend::enter(const ReferenceLines& lines) {
  if (lines.name.empty()) return std::nullopt;
  const std::size_t place = line_places_.emplace(lines.name, line_places_.size()).first->second;
  add({lines.name,
       [place](Canvas& canvas, Point at) { draw_reference_lines(canvas, sample_line(at), place); },
       1});
  return place;
}

void Legend::enter(const Region& region) {
  add({region.name, [](Canvas& canvas, Point at) {
         const auto [x, y] = at;
         draw_region(
             canvas,
             path_through({{x - 9, y - 5}, {x + 9, y - 5}, {x + 9, y + 5}, {x - 9, y + 5}}, true));
       }});
}

void Legend::enter(Flag flag) {
  add({flag == Flag::infinite ? infinity_ : "off scale",
       [flag](Canvas& canvas, Point at) { draw_flag(canvas, at, flag, "#555"); }, 2});
}

double Legend::draw(Canvas& canvas, double top, double width) const {
  if (entries_.empty()) return 0;
  const double text_room = width - sample_width - gap - column_gap;
  std::vector<double> widths;
  widths.reserve(entries_.size());
  for (const Entry& entry : entries_) {
    widths.push_back(sample_width + gap + std::min(text_width(entry.name), text_room) + column_gap);
  }
  std::size_t rows = 1;
  while (rows < widths.size() && sum(column_widths(widths, rows)) > width) ++rows;
  const std::vector<double> columns = column_widths(widths, rows);

  Canvas legend;
  double left = (width - sum(columns) + column_gap) / 2;
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    if (k > 0 && k % rows == 0) left += columns[k / rows - 1];
    const double y = top + (static_cast<double>(k % rows) + 0.7) * row_height;
    entries_[k].draw_sample(legend, {left + sample_width / 2, y});
    legend.text("entry", {left + sample_width + gap, y}, entries_[k].name, {Anchor::start},
                text_room);
  }
  canvas.group("legend", legend);
  return (static_cast<double>(rows) + 0.4) * row_height;
}

}  // namespace ahat::detail::reports
