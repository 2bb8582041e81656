// The walls of a grid, and a medium on it.

#include <algorithm>
#include <string>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "domains/geometry.hpp"
#include "domains/grid_space.hpp"
#include "operators/volumes/finite_volumes.hpp"

namespace ahat::detail {
namespace {

std::string side_name(int side) {
  return fmt::format("{}_{}", "xyz"[side / 2], side % 2 == 0 ? "lower" : "upper");
}

int side_called(const std::string& name, int dimension) {
  std::vector<std::string> names;
  for (int side = 0; side < 2 * dimension; ++side) {
    if (names.emplace_back(side_name(side)) == name) return side;
  }
  throw InputError(fmt::format("the grid has no wall \"{}\": its walls are {}", abridge(name),
                               list_of(names, "and")));
}

}  // namespace

std::vector<std::string> GridSpace::dirichlet_walls() const {
  std::vector<std::string> names;
  for (int side = 0; side < 2 * dimension(); ++side) {
    if (axes_[side / 2].boundary == Boundary::dirichlet) names.push_back(side_name(side));
  }
  return names;
}

Vector<double> GridSpace::lumped(const SteadyValues& in_cells) const {
  return Vector<double>::NullaryExpr(static_cast<Index>(layout().points()), [&](Index point) {
    return in_cells[point] * cross_section(indices_of(point), -1);
  });
}

WallPoints GridSpace::wall_points(const std::string& name, WallKind kind) const {
  WallPoints wall{
      .points = {}, .positions = {}, .areas = {}, .side = side_called(name, dimension())};
  const int a = wall.side / 2;
  const int upper = wall.side % 2;
  if (axes_[a].boundary == Boundary::periodic) {
    throw InputError(fmt::format("the axis {} is periodic, and so has no walls", "xyz"[a]));
  }
  require_conservative("a condition for a wall");
  if (metrics_[a].wall_area(upper) == 0 && kind != WallKind::insulated) {
    throw InputError("x = 0 is the centre and not a wall, so it takes no condition");
  }

  std::vector<std::size_t> cells = cells_at(wall.side);
  std::ranges::sort(cells, {}, [&](std::size_t cell) { return position(cell); });
  for (const std::size_t cell : cells) {
    wall.positions.push_back(position(cell));
    wall.areas.push_back(metrics_[a].wall_area(upper) * cross_section(indices_of(cell), a));
  }
  const double level = upper == 1 ? axes_[a].interval.upper : axes_[a].interval.lower;
  wall.points =
      std::make_shared<Points>(Layout(cells.size()), dimension(), [&](std::size_t k, int axis) {
        const auto index = static_cast<std::ptrdiff_t>(indices_of(cells[k])[axis]);
        return axis == a ? level : coordinate(axes_[axis], index);
      });
  return wall;
}

/// The Laplacian has the conductances of the Dirichlet walls already.
Conduction GridSpace::conduction(const Medium& medium) const {
  Conduction conduction;
  bool is_laplacian = medium.constants() && geometry_ == GridGeometry::cartesian;
  for (const Medium::Wall& wall : medium.walls) {
    conduction.walls.push_back(couple(medium, wall));
    const bool has_conductance = wall.kind == WallKind::value || wall.transfer.uniform() != 0;
    is_laplacian &=
        !has_conductance || axes_[wall.points->side / 2].boundary == Boundary::dirichlet;
  }
  if (is_laplacian) return conduction;
  conduction.linear = finite_volumes(*this, medium, conduction.walls);
  return conduction;
}

/// The cell's part up to the wall, with the conductance G for each area, is in series with the
/// transfer H. So the flux and the ambient get the shares G and H of their sum.
WallCoupling GridSpace::couple(const Medium& medium, const Medium::Wall& wall) const {
  if (wall.kind == WallKind::insulated) return {};
  const int a = wall.points->side / 2;
  const int upper = wall.points->side % 2;
  const double depth =
      metrics_[a].resistance(upper * (axes_[a].points - 1), upper) * metrics_[a].wall_area(upper);
  WallCoupling coupling;
  for (std::size_t k = 0; const std::size_t place : wall.points->positions) {
    const std::size_t cell = layout().point(place / tile_points, place % tile_points);
    const Complex G = medium.conductivity(a, cell) / depth;
    const double H = wall.transfer[k];
    if (H > 0 && G.real() < 0) throw InputError("a transfer needs a kinetic term of at least 0");
    const bool has_value = wall.kind == WallKind::value;
    const Complex share = has_value ? 0 : H == 0 ? 1 : G / (G + H);
    coupling.shares.push_back(share);
    coupling.resistances.push_back(has_value || G + H == 0.0 ? 0 : 1.0 / (G + H));
    if (has_value || H > 0) {
      coupling.contacts.push_back({k, place, wall.points->areas[k] * (has_value ? G : share * H)});
    }
    ++k;
  }
  return coupling;
}

std::vector<std::size_t> GridSpace::cells_at(int side) const {
  const LocalRange own = layout().local_range();
  const std::size_t stride = count_points(std::span(axes_).subspan(side / 2 + 1));
  const std::size_t period = stride * axes_[side / 2].points;
  std::vector<std::size_t> cells;
  for (std::size_t first = side % 2 * (period - stride); first < own.end(); first += period) {
    for (std::size_t point = first; point < first + stride; ++point) {
      if (own.holds(point)) cells.push_back(point - own.first);
    }
  }
  return cells;
}

void GridSpace::require_conservative(std::string_view what) const {
  if (scheme_ == Scheme::fd2) return;
  throw InputError("scheme",
                   fmt::format("{} needs the scheme fd2, since fd4 and spectral would lose "
                               "their order",
                               what));
}

}  // namespace ahat::detail
