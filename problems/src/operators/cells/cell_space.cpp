#include "operators/cells/cell_space.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/cell_map.hpp"
#include "ahat/detail/collectives.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "domains/weighted_inner.hpp"
#include "operators/cells/assembly.hpp"

namespace ahat {
namespace detail {
namespace {

/// A place may lie this part of a cell's size outside the mesh, as one on a curved wall does.
constexpr double allowed_overshoot = 0.25;

/// A message lists no more groups than this.
constexpr std::size_t most_listed = 30;

template <class Groups>
std::string list_groups(const Groups& groups, std::string_view kind) {
  if (groups.empty()) return fmt::format("it has no {}s", kind);
  std::vector<std::string> names;
  for (const auto& group : groups) {
    if (names.size() == most_listed) {
      names.push_back(fmt::format("{} more", groups.size() - most_listed));
      break;
    }
    names.push_back(fmt::format("\"{}\"", abridge(group.first)));
  }
  return fmt::format("its {}{} {}", kind, groups.size() > 1 ? "s are" : " is",
                     list_of(names, "and"));
}

}  // namespace

CellSpace::CellSpace(std::shared_ptr<const CellPart> part, const Ranks& ranks,
                     std::optional<petsc::Context> petsc)
    : PointSet(ranks, part->owned, part->nodes),
      part_(std::move(part)),
      petsc_(std::move(petsc)),
      volumes_(layout().tiles(), real_scalar, 1) {
  layout().scatter(CellSpace::lumped(1).data(), volumes_);
}

const Points& CellSpace::cell_centres() const {
  std::call_once(has_centres_, [&] {
    centres_.emplace(Layout(cells().size()), dimension(), [&](std::size_t k, int axis) {
      double sum = 0;
      for (const int node : corners_of(cells()[k])) sum += nodes()(node, axis);
      return sum / corners_of(cells()[k].shape);
    });
  });
  return *centres_;
}

double CellSpace::inner(const Fields& a, const Fields& b) const {
  return weighted_inner(layout(), volumes_, a, b);
}

std::shared_ptr<const LinearOperator> CellSpace::laplacian(Complex c) const {
  return conduction(Medium::of_laplacian(c, dimension())).linear;
}

Fields CellSpace::interpolation_weights(const std::array<double, 3>& place,
                                        const Continuations& /*beyond*/) const {
  const MeshCell* nearest = nullptr;
  CellMap::Location best{{}, allowed_overshoot};
  for (const MeshCell& cell : cells()) {
    const auto found = CellMap(cell, nodes()).locate(CellMap::Point(place.data()));
    if (!found || found->overshoot >= best.overshoot) continue;
    best = *found;
    nearest = &cell;
  }
  if (!ranks().any(nearest != nullptr)) {
    throw InputError(fmt::format("the place ({:g}) lies outside the mesh",
                                 fmt::join(std::span(place).first(dimension()), ", ")));
  }
  Vector<double> at_nodes = Vector<double>::Zero(nodes().rows());
  if (has_least(ranks(), best.overshoot) && nearest != nullptr) {
    for (int k = 0; const int node : corners_of(*nearest)) at_nodes[node] = best.weights[k++];
  }
  Fields weights(layout().tiles(), real_scalar, 1);
  layout().scatter(part_->add_to_owners(std::move(at_nodes), ranks()).data(), weights);
  return weights;
}

Vector<double> CellSpace::cell_means(Vector<double> at_points) const {
  at_points = part_->with_ghosts(std::move(at_points), ranks());
  Vector<double> means = Vector<double>::Zero(std::ssize(cells()));
  for (Index k = 0; const MeshCell& cell : cells()) {
    for (const int node : corners_of(cell)) means[k] += at_points[node];
    means[k++] /= corners_of(cell.shape);
  }
  return means;
}

Vector<double> CellSpace::lumped(const SteadyValues& in_cells) const {
  Vector<double> integrals = Vector<double>::Zero(nodes().rows());
  for (std::size_t k = 0; k < cells().size(); ++k) {
    if (in_cells[k] == 0) continue;
    const CornerValues weights = CellMap(cells()[k], nodes()).lumped();
    for (int j = 0; const int node : corners_of(cells()[k])) {
      integrals[node] += in_cells[k] * weights[j++];
    }
  }
  return part_->add_to_owners(std::move(integrals), ranks());
}

std::span<const int> CellSpace::material(const std::string& name) const {
  const auto found = part_->materials.find(name);
  if (found == part_->materials.end()) reject_group(name, "material");
  return found->second;
}

WallPoints CellSpace::wall_points(const std::string& name, WallKind kind) const {
  const auto found = part_->walls.find(name);
  if (found == part_->walls.end()) reject_group(name, "wall");
  const CellPart::Wall& wall = found->second;
  if (kind == WallKind::exchange &&
      dimension_of(cells().front().shape) - dimension_of(wall.shape) > 1) {
    throw InputError(
        fmt::format("the wall \"{}\" is made of {}s, which have no area for a flux or "
                    "a transfer",
                    abridge(name), name_of(wall.shape)));
  }
  WallPoints points{
      .points = std::make_shared<Points>(
          Layout(wall.nodes.size()), dimension(),
          [&](std::size_t k, int axis) { return wall.places(static_cast<Index>(k), axis); }),
      .positions = {},
      .areas = wall.areas,
      .nodes = wall.nodes};
  for (std::size_t k = 0; k < wall.areas.size(); ++k) {
    points.positions.push_back(wall.nodes[k] - part_->owned.first);
  }
  return points;
}

Conduction CellSpace::conduction(const Medium& medium) const { return assemble(*this, medium); }

/// Gmsh saves only the elements of physical groups, so a mesh whose domain has none is its walls.
void CellSpace::reject_group(const std::string& name, std::string_view kind) const {
  const CellShape shape = cells().front().shape;
  const bool may_lack_domain = part_->materials.contains(name) && dimension_of(shape) < dimension();
  throw InputError(fmt::format(
      "the mesh has no {} \"{}\": {}, and {}{}", kind, abridge(name),
      list_groups(part_->walls, "wall"), list_groups(part_->materials, "material"),
      may_lack_domain
          ? fmt::format(". Its cells are {}s. If Gmsh was to fill them, give the inside "
                        "a physical group too",
                        name_of(shape))
          : ""));
}

}  // namespace detail

CellMesh::CellMesh(const Eigen::MatrixXd& nodes, const std::vector<MeshCell>& cells,
                   const std::vector<CellGroup>& groups)
    : Domain(std::make_shared<detail::CellSpace>(
          std::make_shared<detail::CellPart>(detail::whole_part(nodes, cells, groups)))) {}

const Eigen::MatrixXd& CellMesh::nodes() const {
  return static_cast<const detail::CellSpace&>(*space_of(*this)).nodes();
}

const std::vector<MeshCell>& CellMesh::cells() const {
  return static_cast<const detail::CellSpace&>(*space_of(*this)).cells();
}

}  // namespace ahat
