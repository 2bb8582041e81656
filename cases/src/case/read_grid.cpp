#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/memory.hpp"

#include "case/tables.hpp"

namespace ahat::detail::cases {
namespace {

/// The settings x, y and z, as far as they are given.
std::vector<Setting> interval_settings(const Settings& settings) {
  std::vector<Setting> intervals{settings.require("grid.x", "[-1, 1]")};
  if (const Setting* y = settings.find("grid.y")) intervals.push_back(*y);
  if (const Setting* z = settings.find("grid.z")) {
    if (intervals.size() < 2) z->reject("needs grid.y, since the axes are x, then y, then z");
    intervals.push_back(*z);
  }
  return intervals;
}

/// A list has an entry for each axis, and a single value serves them all.
std::vector<Setting> for_each_axis(const Setting& setting, const Settings& settings) {
  const std::size_t axes = interval_settings(settings).size();
  std::vector<Setting> items = setting.items();
  if (setting.value.kind != Value::Kind::list) items.resize(axes, setting);
  if (items.size() != axes) {
    setting.reject(fmt::format("has {} {}, and the grid has {} {}", items.size(),
                               items.size() == 1 ? "entry" : "entries", axes,
                               axes == 1 ? "axis" : "axes"));
  }
  return items;
}

const Setting& points_setting(const Settings& settings) {
  constexpr const char* examples[] = {"[1023]", "[255, 255]", "[63, 63, 63]"};
  return settings.require("grid.points", examples[interval_settings(settings).size() - 1]);
}

Interval read_interval(const Setting& setting, const NumberReader& numbers) {
  const std::vector<Setting> ends = setting.items();
  if (ends.size() != 2) {
    setting.reject(fmt::format("must be the two ends, as in [-1, 1]{}",
                               ends.size() > 2 ? "; write decimals with a point" : ""));
  }
  return {numbers.real(ends[0]), numbers.real(ends[1])};
}

Boundary read_boundary(const Setting& setting) {
  const std::string name = setting.choice({"dirichlet", "neumann", "periodic"});
  if (name == "dirichlet") return Boundary::dirichlet;
  return name == "neumann" ? Boundary::neumann : Boundary::periodic;
}

Scheme read_grid_scheme(const Setting* setting) {
  const std::string name = setting != nullptr ? setting->choice({"fd2", "fd4", "spectral"}) : "fd2";
  if (name == "fd2") return Scheme::fd2;
  return name == "fd4" ? Scheme::fd4 : Scheme::spectral;
}

}  // namespace

double count_grid_points(const Settings& settings, const NumberReader& numbers) {
  double count = 1;
  for (const Setting& along : for_each_axis(points_setting(settings), settings)) {
    count *= std::max(numbers.real(along), 0.0);
  }
  return count;
}

Grid read_grid(const Settings& settings, const NumberReader& numbers, double bytes_per_point,
               const Ranks& ranks) {
  const Setting& points = points_setting(settings);
  const double bytes = bytes_per_point * count_grid_points(settings, numbers) / ranks.size();
  const char* what = ranks.size() > 1 ? "each rank of a run on this grid" : "a run on this grid";
  points.with_context([&] { require_memory(bytes, what, ranks.on_this_machine()); });

  const std::vector<Setting> intervals = interval_settings(settings);
  const std::vector<Setting> counts = for_each_axis(points, settings);
  const Setting* boundary = settings.find("grid.boundary");
  std::vector<Axis> axes(intervals.size());
  for (std::size_t a = 0; a < axes.size(); ++a) {
    axes[a].interval = read_interval(intervals[a], numbers);
    axes[a].points = numbers.whole(counts[a], 1, Index{1} << 53);
    if (boundary != nullptr)
      axes[a].boundary = read_boundary(for_each_axis(*boundary, settings)[a]);
  }
  const Scheme scheme = read_grid_scheme(settings.find("grid.scheme"));
  return settings.with_context([&] { return Grid(axes, scheme, ranks); });
}

}  // namespace ahat::detail::cases
