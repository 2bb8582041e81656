#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/memory.hpp"

#include "case/group_key.hpp"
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

Boundary read_boundary(const Settings& settings, std::size_t axis) {
  const Setting* setting = settings.find("grid.boundary");
  if (setting == nullptr) return Boundary::dirichlet;
  const std::string name =
      for_each_axis(*setting, settings)[axis].choice({"dirichlet", "neumann", "periodic"});
  if (name == "dirichlet") return Boundary::dirichlet;
  return name == "neumann" ? Boundary::neumann : Boundary::periodic;
}

Scheme read_grid_scheme(const Setting* setting) {
  const std::string name = setting != nullptr ? setting->choice({"fd2", "fd4", "spectral"}) : "fd2";
  if (name == "fd2") return Scheme::fd2;
  return name == "fd4" ? Scheme::fd4 : Scheme::spectral;
}

GridGeometry read_geometry(const Setting* setting) {
  const std::string name =
      setting != nullptr ? setting->choice({"cartesian", "cylindrical", "spherical"}) : "cartesian";
  if (name == "cartesian") return GridGeometry::cartesian;
  return name == "cylindrical" ? GridGeometry::cylindrical : GridGeometry::spherical;
}

bool starts_at_centre(const std::vector<Axis>& axes, int axis, GridGeometry geometry) {
  return axis == 0 && geometry != GridGeometry::cartesian && axes[0].interval.lower == 0;
}

bool has_wall_entry(const Settings& settings, int axis) {
  return std::ranges::any_of(groups_in(settings, "walls"), [&](const std::string& wall) {
    return wall == axis_name(axis) + "_lower" || wall == axis_name(axis) + "_upper";
  });
}

}  // namespace

std::vector<std::string> moved_dirichlet_walls(const Settings& settings, const Grid& grid) {
  std::vector<std::string> walls;
  for (int a = 0; a < grid.dimension(); ++a) {
    if (grid.axes()[a].boundary == read_boundary(settings, a)) continue;
    if (!starts_at_centre(grid.axes(), a, grid.geometry()))
      walls.push_back(axis_name(a) + "_lower");
    walls.push_back(axis_name(a) + "_upper");
  }
  return walls;
}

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
  const GridGeometry geometry = read_geometry(settings.find("grid.geometry"));
  std::vector<Axis> axes(intervals.size());
  for (int a = 0; a < std::ssize(axes); ++a) {
    axes[a].interval = read_interval(intervals[a], numbers);
    axes[a].points = numbers.whole(counts[a], 1, Index{1} << 53);
    axes[a].boundary = read_boundary(settings, a);
    const bool has_cells = has_wall_entry(settings, a) || starts_at_centre(axes, a, geometry);
    if (has_cells && axes[a].boundary == Boundary::dirichlet) axes[a].boundary = Boundary::neumann;
  }
  const Scheme scheme = read_grid_scheme(settings.find("grid.scheme"));
  return settings.with_context([&] { return Grid(axes, scheme, ranks, geometry); });
}

}  // namespace ahat::detail::cases
