#include "ahat/grid.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/memory.hpp"
#include "ahat/error.hpp"

#include "domains/geometry.hpp"
#include "operators/box/box.hpp"
#include "operators/line/line.hpp"
#include "operators/line/spectral_line.hpp"
#include "operators/volumes/radial_grid.hpp"

namespace ahat {
namespace {

void require_valid(const Axis& axis, const std::string& name) {
  const auto [lower, upper] = axis.interval;
  if (!(lower < upper) || !std::isfinite(upper - lower)) {
    throw InputError(name, fmt::format("the interval [{}, {}] must be finite, its lower end first",
                                       lower, upper));
  }
  if (axis.points < 1) {
    throw InputError("points", fmt::format("points = {}: must be at least 1", axis.points));
  }
  if (axis.boundary < Boundary::dirichlet || axis.boundary > Boundary::periodic) {
    throw InputError("boundary",
                     fmt::format("boundary = {}: must be dirichlet, neumann or periodic",
                                 static_cast<int>(axis.boundary)));
  }
}

/// The solvers square 1/h², and neighbours must have coordinates of their own.
void require_resolved(const Axis& axis, const std::string& name) {
  const auto [lower, upper] = axis.interval;
  const double h = detail::spacing(axis);
  if (h >= 1e-50 && h <= 1e50 && lower + h > lower && upper - h < upper) return;
  throw InputError(name, fmt::format("{} points on [{}, {}] are {:g} apart, which double precision "
                                     "cannot work with: shift or rescale {}",
                                     axis.points, lower, upper, h, name));
}

void require_divisible(const std::vector<Axis>& axes, int ranks) {
  if (ranks == 1) return;
  if (std::ranges::count_if(axes, [](const Axis& axis) { return axis.points > 1; }) < 2) {
    throw InputError("points", fmt::format("a line cannot be divided among {} ranks, as boxes in "
                                           "two and three dimensions can: use one rank",
                                           ranks));
  }
  if (axes[0].points >= ranks) return;
  throw InputError("points", fmt::format("{} ranks cannot divide the {} points along x: use fewer "
                                         "ranks, or make the longest axis x",
                                         ranks, axes[0].points));
}

void require_valid(const std::vector<Axis>& axes, Scheme scheme, const detail::Ranks& ranks) {
  if (axes.empty() || axes.size() > detail::max_axes) {
    throw InputError("points",
                     fmt::format("the grid has {} axes: it must have 1, 2 or 3", axes.size()));
  }
  if (scheme < Scheme::fd2 || scheme > Scheme::spectral) {
    throw InputError("scheme", fmt::format("scheme = {}: must be fd2, fd4 or spectral",
                                           static_cast<int>(scheme)));
  }
  double points = 1;  // a double cannot overflow here
  std::string shape;
  for (std::size_t a = 0; a < axes.size(); ++a) {
    require_valid(axes[a], {"xyz"[a]});
    points *= static_cast<double>(axes[a].points);
    shape += fmt::format("{}{}", a > 0 ? " × " : "", axes[a].points);
  }
  require_divisible(axes, ranks.size());
  detail::require_memory(detail::run_memory(points / ranks.size(), 1, 1),
                         fmt::format("a grid of {} points", shape));
  for (std::size_t a = 0; a < axes.size(); ++a) require_resolved(axes[a], {"xyz"[a]});
}

void require_radial(const std::vector<Axis>& axes, Scheme scheme, GridGeometry geometry) {
  const auto require = [](bool holds, const char* key, const char* rule) {
    if (!holds) throw InputError(key, rule);
  };
  const bool is_sphere = geometry == GridGeometry::spherical;
  const Axis& radius = axes.front();
  require(is_sphere || geometry == GridGeometry::cylindrical, "geometry",
          "the geometry must be cartesian, cylindrical or spherical");
  require(axes.size() <= (is_sphere ? 1 : 2), "geometry",
          is_sphere ? "a sphere has only the axis x, which is its radius"
                    : "a cylinder has only its radius x and its axis y");
  require(scheme == Scheme::fd2, "scheme",
          "cylindrical and spherical geometry need the scheme fd2");
  require(radius.interval.lower >= 0, "x", "x is the radius, and must be at least 0");
  require(radius.boundary != Boundary::periodic, "boundary",
          "x is the radius, and cannot be periodic");
  require(radius.interval.lower > 0 || radius.boundary == Boundary::neumann, "boundary",
          "x = 0 is the centre and not a wall: give the radius Boundary::neumann, and the wall "
          "x_upper its value");
}

std::shared_ptr<const detail::Space> discretise(const std::vector<Axis>& axes, Scheme scheme,
                                                const detail::Ranks& ranks, GridGeometry geometry) {
  require_valid(axes, scheme, ranks);
  if (geometry != GridGeometry::cartesian) {
    require_radial(axes, scheme, geometry);
    return std::make_shared<detail::RadialGrid>(axes, geometry, ranks);
  }
  if (axes.size() > 1) return std::make_shared<detail::Box>(axes, scheme, ranks);
  if (scheme == Scheme::spectral) return std::make_shared<detail::SpectralLine>(axes[0]);
  return std::make_shared<detail::Line>(axes[0], scheme);
}

const Axis& axis_of(const Grid& grid, int axis) {
  if (axis >= 0 && axis < grid.dimension()) return grid.axes()[axis];
  throw InputError(
      fmt::format("axis = {}: the grid's axes are 0 to {}", axis, grid.dimension() - 1));
}

}  // namespace

Grid::Grid(std::vector<Axis> axes, Scheme scheme)
    : Grid(std::move(axes), scheme, detail::Ranks::alone()) {}

Grid::Grid(std::vector<Axis> axes, GridGeometry geometry)
    : Grid(std::move(axes), Scheme::fd2, detail::Ranks::alone(), geometry) {}

Grid::Grid(std::vector<Axis> axes, Scheme scheme, const detail::Ranks& ranks, GridGeometry geometry)
    : Domain(discretise(axes, scheme, ranks, geometry)),
      axes_(std::move(axes)),
      scheme_(scheme),
      geometry_(geometry) {}

Grid Grid::dirichlet(Interval interval, Index points, Scheme scheme) {
  return Grid({Axis{interval, points, Boundary::dirichlet}}, scheme);
}

Grid Grid::neumann(Interval interval, Index points, Scheme scheme) {
  return Grid({Axis{interval, points, Boundary::neumann}}, scheme);
}

Grid Grid::periodic(Interval interval, Index points, Scheme scheme) {
  return Grid({Axis{interval, points, Boundary::periodic}}, scheme);
}

double Grid::spacing(int axis) const { return detail::spacing(axis_of(*this, axis)); }

Vector<double> Grid::coordinates(int axis) const {
  const Axis& along = axis_of(*this, axis);
  Vector<double> x(along.points);
  for (Index j = 0; j < x.size(); ++j) x[j] = detail::coordinate(along, j);
  return x;
}

}  // namespace ahat
