#include "operators/cells/cell_space.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/cell_map.hpp"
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

std::string describe_cell(const MeshCell& cell, const Eigen::MatrixXd& nodes) {
  std::vector<std::string> corners;
  for (const int node : corners_of(cell)) {
    const Eigen::VectorXd x = nodes.row(node);
    corners.push_back(fmt::format("({:g})", fmt::join(x, ", ")));
  }
  return fmt::format("the {}{} with the corners {}", name_of(cell.shape),
                     cell.number != 0 ? fmt::format(" number {}", cell.number) : "",
                     list_of(corners, "and"));
}

void require_sound(const MeshCell& cell, const Eigen::MatrixXd& nodes) {
  if (cell.shape < CellShape::point || cell.shape > CellShape::hexahedron) {
    throw InputError("cells", "a cell has an unknown shape");
  }
  const std::span<const int> corners = corners_of(cell);
  for (const int node : corners) {
    if (node >= 0 && node < nodes.rows()) continue;
    throw InputError("cells", fmt::format("a {} has the corner {}, and the nodes are 0 to {}",
                                          name_of(cell.shape), node, nodes.rows() - 1));
  }
  const bool repeats_a_node =
      std::ranges::any_of(corners, [&](int node) { return std::ranges::count(corners, node) > 1; });
  if (!repeats_a_node && !CellMap(cell, nodes).is_degenerate()) return;
  throw InputError("cells", fmt::format("{} is degenerate: it {}", describe_cell(cell, nodes),
                                        repeats_a_node ? "has one node twice"
                                                       : "is flat, or folds over itself"));
}

std::vector<MeshCell> cells_of_domain(const std::vector<MeshCell>& all,
                                      const Eigen::MatrixXd& nodes) {
  int dimension = 0;
  for (const MeshCell& cell : all) {
    require_sound(cell, nodes);
    dimension = std::max(dimension, dimension_of(cell.shape));
  }
  if (dimension == 0) throw InputError("cells", "the mesh has no cells but points");
  std::vector<MeshCell> cells;
  std::ranges::copy_if(all, std::back_inserter(cells),
                       [&](const MeshCell& cell) { return dimension_of(cell.shape) == dimension; });
  return cells;
}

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

CellSpace::CellSpace(const Eigen::MatrixXd& nodes, const std::vector<MeshCell>& cells,
                     const std::vector<CellGroup>& groups)
    : PointSet(nodes.rows(), threads_for(nodes.rows()), nodes),
      nodes_(nodes),
      cells_(cells_of_domain(cells, nodes)),
      centres_(Layout(cells_.size()), dimension(),
               [&](std::size_t k, int axis) {
                 double sum = 0;
                 for (const int node : corners_of(cells_[k])) sum += nodes(node, axis);
                 return sum / corners_of(cells_[k].shape);
               }),
      volumes_(layout().tiles(), real_scalar, 1) {
  const Vector<double> volumes = CellSpace::lumped(1);
  if (Index node = 0; volumes.minCoeff(&node) == 0) {
    throw InputError("nodes", fmt::format("the node {} belongs to no cell of the domain", node));
  }
  layout().scatter(volumes.data(), volumes_);
  sort_groups(cells, groups);
}

/// A wall keeps only its cells of the highest dimension.
void CellSpace::sort_groups(const std::vector<MeshCell>& all,
                            const std::vector<CellGroup>& groups) {
  std::vector<int> place_in_domain;
  for (int next = 0; const MeshCell& cell : all) {
    const bool fills = dimension_of(cell.shape) == dimension_of(cells_.front().shape);
    place_in_domain.push_back(fills ? next++ : -1);
  }
  std::map<std::string, std::vector<int>> members;
  for (const CellGroup& group : groups) {
    std::ranges::copy(group.cells, std::back_inserter(members[group.name]));
  }
  for (auto& [name, places] : members) {
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    for (const int place : places) {
      if (name.empty() || place < 0 || place >= std::ssize(all)) {
        throw InputError("groups", fmt::format("the group \"{}\" must have a name, and only the "
                                               "cells 0 to {}",
                                               name, all.size() - 1));
      }
      if (place_in_domain[place] >= 0) {
        materials_[name].push_back(place_in_domain[place]);
        continue;
      }
      std::vector<MeshCell>& wall = walls_[name];
      const int before = wall.empty() ? 0 : dimension_of(wall.front().shape);
      if (dimension_of(all[place].shape) > before) wall.clear();
      if (dimension_of(all[place].shape) >= before) wall.push_back(all[place]);
    }
  }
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
  for (const MeshCell& cell : cells_) {
    const auto found = CellMap(cell, nodes_).locate(CellMap::Point(place.data()));
    if (!found || found->overshoot >= best.overshoot) continue;
    best = *found;
    nearest = &cell;
  }
  if (nearest == nullptr) {
    throw InputError(fmt::format("the place ({:g}) lies outside the mesh",
                                 fmt::join(std::span(place).first(dimension()), ", ")));
  }
  Fields weights(layout().tiles(), real_scalar, 1);
  for (int k = 0; const std::size_t node : corners_of(*nearest)) {
    weights[node / tile_points].re[node % tile_points] = best.weights[k++];
  }
  return weights;
}

Vector<double> CellSpace::cell_means(Vector<double> at_points) const {
  Vector<double> means = Vector<double>::Zero(std::ssize(cells_));
  for (Index k = 0; const MeshCell& cell : cells_) {
    for (const int node : corners_of(cell)) means[k] += at_points[node];
    means[k++] /= corners_of(cell.shape);
  }
  return means;
}

Vector<double> CellSpace::lumped(const SteadyValues& in_cells) const {
  Vector<double> integrals = Vector<double>::Zero(nodes_.rows());
  for (std::size_t k = 0; k < cells_.size(); ++k) {
    if (in_cells[k] == 0) continue;
    const CornerValues weights = CellMap(cells_[k], nodes_).lumped();
    for (int j = 0; const int node : corners_of(cells_[k])) {
      integrals[node] += in_cells[k] * weights[j++];
    }
  }
  return integrals;
}

std::span<const int> CellSpace::material(const std::string& name) const {
  const auto found = materials_.find(name);
  if (found == materials_.end()) reject_group(name, "material");
  return found->second;
}

WallPoints CellSpace::wall_points(const std::string& name, WallKind kind) const {
  const auto found = walls_.find(name);
  if (found == walls_.end()) reject_group(name, "wall");
  const int missing =
      dimension_of(cells_.front().shape) - dimension_of(found->second.front().shape);
  if (kind == WallKind::exchange && missing > 1) {
    throw InputError(
        fmt::format("the wall \"{}\" is made of {}s, which have no area for a flux or "
                    "a transfer",
                    abridge(name), name_of(found->second.front().shape)));
  }
  std::map<std::size_t, double> areas;
  for (const MeshCell& facet : found->second) {
    const CornerValues weights = CellMap(facet, nodes_).lumped();
    for (int j = 0; const int node : corners_of(facet)) areas[node] += weights[j++];
  }
  WallPoints wall;
  for (const auto& [node, area] : areas) {
    wall.positions.push_back(node);
    wall.areas.push_back(area);
  }
  wall.points = std::make_shared<Points>(
      Layout(areas.size()), dimension(),
      [&](std::size_t k, int axis) { return nodes_(static_cast<Index>(wall.positions[k]), axis); });
  return wall;
}

Conduction CellSpace::conduction(const Medium& medium) const { return assemble(*this, medium); }

/// Gmsh saves only the elements of physical groups, so a mesh whose domain has none is its walls.
void CellSpace::reject_group(const std::string& name, std::string_view kind) const {
  const CellShape shape = cells_.front().shape;
  const bool may_lack_domain = materials_.contains(name) && dimension_of(shape) < dimension();
  throw InputError(fmt::format(
      "the mesh has no {} \"{}\": {}, and {}{}", kind, abridge(name), list_groups(walls_, "wall"),
      list_groups(materials_, "material"),
      may_lack_domain
          ? fmt::format(". Its cells are {}s. If Gmsh was to fill them, give the inside "
                        "a physical group too",
                        name_of(shape))
          : ""));
}

}  // namespace detail

CellMesh::CellMesh(const Eigen::MatrixXd& nodes, const std::vector<MeshCell>& cells,
                   const std::vector<CellGroup>& groups)
    : Domain(std::make_shared<detail::CellSpace>(nodes, cells, groups)) {}

const Eigen::MatrixXd& CellMesh::nodes() const {
  return static_cast<const detail::CellSpace&>(*space_of(*this)).nodes();
}

const std::vector<MeshCell>& CellMesh::cells() const {
  return static_cast<const detail::CellSpace&>(*space_of(*this)).cells();
}

}  // namespace ahat
