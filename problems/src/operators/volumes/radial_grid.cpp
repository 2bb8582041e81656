#include "operators/volumes/radial_grid.hpp"

#include "ahat/error.hpp"

#include "domains/weighted_inner.hpp"
#include "operators/box/box.hpp"
#include "operators/line/strands.hpp"

namespace ahat::detail {

RadialGrid::RadialGrid(const std::vector<Axis>& axes, GridGeometry geometry, const Ranks& ranks)
    : GridSpace(axes, Scheme::fd2,
                axes.size() > 1 ? box_layout(axes, ranks) : Layout(axes[0].points, Strands::count),
                geometry),
      volumes_(layout().tiles(), real_scalar, 1) {
  layout().scatter(lumped(1).data(), volumes_);
}

double RadialGrid::inner(const Fields& a, const Fields& b) const {
  return weighted_inner(layout(), volumes_, a, b);
}

std::shared_ptr<const LinearOperator> RadialGrid::laplacian(Complex c) const {
  std::vector<WallPoints> walls;
  for (const std::string& name : dirichlet_walls()) {
    walls.push_back(wall_points(name, WallKind::value));
  }
  Medium medium = Medium::of_laplacian(c, dimension());
  for (const WallPoints& wall : walls) medium.walls.push_back({&wall, WallKind::value});
  return conduction(medium).linear;
}

FieldMapFactory RadialGrid::laplacian_map(const Continuations& beyond) const {
  if (is_like_a_state(beyond)) return GridSpace::laplacian_map(beyond);
  throw InputError(
      "in cylindrical or spherical geometry it takes only what has no flux through the Neumann "
      "walls, and vanishes on the Dirichlet walls");
}

FieldMapFactory RadialGrid::rotation() const {
  throw InputError("rotation needs a Cartesian grid");
}

std::shared_ptr<const ModeBasis> RadialGrid::mode_basis() const {
  throw InputError("a symbol or a filter needs a Cartesian grid");
}

std::size_t RadialGrid::position(std::size_t point) const {
  return dimension() > 1 ? point : Strands(layout().points()).position(point);
}

}  // namespace ahat::detail
