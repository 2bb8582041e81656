#include <algorithm>
#include <cstddef>

#include <fmt/format.h>

#include "ahat/detail/reports/escape.hpp"
#include "ahat/detail/reports/figure.hpp"

#include "render/heat_map.hpp"
#include "render/level_set.hpp"

namespace ahat::detail::reports {
namespace {

std::string rows_of(const Plot& plot, const std::string& title) {
  std::string csv;
  const auto add = [&](const std::string& name, const auto& x, const auto& y) {
    csv += fmt::format("{},{},{},{}\n", escape_csv(title), escape_csv(name), x, y);
  };
  for (const Series& series : plot.series) {
    for (std::size_t k = 0; k < series.x.size(); ++k) add(series.name, series.x[k], series.y[k]);
  }
  if (plot.region) {
    for (const std::vector<Point>& loop : outline(*plot.region)) {
      for (const Point& point : loop) add(plot.region->name, point.x, point.y);
      add(plot.region->name, "nan", "nan");
    }
  }
  for (const ReferenceLines& lines : plot.verticals) {
    for (const double x : lines.at) {
      if (!lines.name.empty()) add(lines.name, x, "");
    }
  }
  for (const ReferenceLines& lines : plot.horizontals) {
    for (const double y : lines.at) {
      if (!lines.name.empty()) add(lines.name, "", y);
    }
  }
  return csv;
}

std::string matrix_of(const Plot& plot, const HeatMap& heat_map) {
  const GridData raster = rasterise(heat_map.field);
  std::string csv = escape_csv(plot.y.label + " \\ " + plot.x.label);
  for (const double x : raster.x) csv += fmt::format(",{:.10g}", x);
  for (std::size_t j = 0; j < raster.y.size(); ++j) {
    csv += fmt::format("\n{:.10g}", raster.y[j]);
    for (std::size_t i = 0; i < raster.x.size(); ++i)
      csv += fmt::format(",{:.7g}", raster.at(i, j));
  }
  return csv + '\n';
}

/// The label that all plots give this axis, or else `fallback`.
std::string heading(const Figure& figure, PlotAxis Plot::*axis, const std::string& fallback) {
  const std::string& label = (figure.plots.front().*axis).label;
  const auto agrees = [&](const Plot& plot) { return (plot.*axis).label == label; };
  return !label.empty() && std::ranges::all_of(figure.plots, agrees) ? escape_csv(label) : fallback;
}

}  // namespace

std::vector<DataFile> data_files(const Figure& figure) {
  std::vector<DataFile> files;
  std::string rows;
  for (std::size_t k = 0; k < figure.plots.size(); ++k) {
    const Plot& plot = figure.plots[k];
    const std::string number = std::to_string(k + 1);
    rows += rows_of(plot, plot.title.empty() ? number : plot.title);
    if (plot.heat_map) {
      files.push_back({fmt::format("{}-field{}.csv", figure.name, k == 0 ? "" : "-" + number),
                       matrix_of(plot, *plot.heat_map)});
    }
  }
  if (!rows.empty()) {
    files.push_back(
        {figure.name + ".csv", fmt::format("plot,series,{},{}\n{}", heading(figure, &Plot::x, "x"),
                                           heading(figure, &Plot::y, "y"), rows)});
  }
  return files;
}

}  // namespace ahat::detail::reports
