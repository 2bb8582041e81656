#include "operators/cells/cell_part.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/cell_map.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "domains/point_set.hpp"

namespace ahat::detail {
namespace {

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
  cells.reserve(all.size());
  std::ranges::copy_if(all, std::back_inserter(cells),
                       [&](const MeshCell& cell) { return dimension_of(cell.shape) == dimension; });
  return cells;
}

void require_all_used(const CellPart& mesh) {
  std::vector<bool> is_used(mesh.nodes.rows());
  for (const MeshCell& cell : mesh.cells) {
    for (const int node : corners_of(cell)) is_used[node] = true;
  }
  const auto node = std::ranges::find(is_used, false) - is_used.begin();
  if (node == mesh.nodes.rows()) return;
  throw InputError("nodes", fmt::format("the node {} belongs to no cell of the domain", node));
}

CellPart::Wall wall_of(const std::vector<MeshCell>& facets, const Eigen::MatrixXd& nodes) {
  std::map<int, double> areas;
  for (const MeshCell& facet : facets) {
    const CornerValues weights = CellMap(facet, nodes).lumped();
    for (int j = 0; const int node : corners_of(facet)) areas[node] += weights[j++];
  }
  CellPart::Wall wall{facets.front().shape};
  for (const auto& [node, area] : areas) {
    wall.nodes.push_back(node);
    wall.areas.push_back(area);
  }
  wall.places = rows_of(nodes, wall.nodes);
  return wall;
}

/// A wall keeps only its cells of the highest dimension.
void sort_groups(const std::vector<MeshCell>& all, const std::vector<CellGroup>& groups,
                 CellPart& mesh) {
  std::vector<int> place_in_domain;
  for (int next = 0; const MeshCell& cell : all) {
    const bool fills = dimension_of(cell.shape) == dimension_of(mesh.cells.front().shape);
    place_in_domain.push_back(fills ? next++ : -1);
  }
  std::map<std::string, std::vector<int>> members;
  for (const CellGroup& group : groups) {
    std::ranges::copy(group.cells, std::back_inserter(members[group.name]));
  }
  for (auto& [name, places] : members) {
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    std::vector<MeshCell> wall;
    for (const int place : places) {
      if (name.empty() || place < 0 || place >= std::ssize(all)) {
        throw InputError("groups", fmt::format("the group \"{}\" must have a name, and only the "
                                               "cells 0 to {}",
                                               name, all.size() - 1));
      }
      if (place_in_domain[place] >= 0) {
        mesh.materials[name].push_back(place_in_domain[place]);
        continue;
      }
      const int before = wall.empty() ? 0 : dimension_of(wall.front().shape);
      if (dimension_of(all[place].shape) > before) wall.clear();
      if (dimension_of(all[place].shape) >= before) wall.push_back(all[place]);
    }
    if (!wall.empty()) mesh.walls[name] = wall_of(wall, mesh.nodes);
  }
}

}  // namespace

Eigen::MatrixXd rows_of(const Eigen::MatrixXd& matrix, std::span<const int> rows) {
  return Eigen::MatrixXd::NullaryExpr(std::ssize(rows), matrix.cols(), [&](Index k, Index column) {
    return matrix(rows[k], column);
  });
}

CellPart whole_part(const Eigen::MatrixXd& nodes, const std::vector<MeshCell>& cells,
                    const std::vector<CellGroup>& groups) {
  checked_dimension(nodes, nodes.rows());
  CellPart mesh{
      Ranks::alone().local_range(nodes.rows()), {}, nodes, cells_of_domain(cells, nodes), {}, {}};
  require_all_used(mesh);
  sort_groups(cells, groups, mesh);
  return mesh;
}

}  // namespace ahat::detail
