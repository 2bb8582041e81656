#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ahat/detail/reports/figure.hpp"

#include "render/canvas.hpp"
#include "render/series_style.hpp"

namespace ahat::detail::reports {

/// Gives each name in a figure its style as the plots are drawn, and then lists them below.
class Legend {
 public:
  explicit Legend(std::string infinity) : infinity_(std::move(infinity)) {}

  SeriesStyle enter(const Series& series);
  std::optional<std::size_t> enter(const ReferenceLines& lines);
  void enter(const Region& region);
  void enter(Flag flag);

  /// Draws from `top` down, centred on a page of this width, and returns the height used.
  double draw(Canvas& canvas, double top, double width) const;

 private:
  struct Entry {
    std::string name;
    std::function<void(Canvas&, Point)> draw_sample;
    int rank = 0;
  };
  void add(Entry entry);

  std::string infinity_;
  std::vector<Entry> entries_;
  std::map<std::string, std::size_t> series_places_;
  std::map<std::string, std::size_t> line_places_;
};

}  // namespace ahat::detail::reports
