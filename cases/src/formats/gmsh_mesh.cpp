#include "formats/gmsh_mesh.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/cell_map.hpp"
#include "ahat/detail/text.hpp"

namespace ahat::detail::cases {
namespace {

/// A coordinate within this part of the largest is the rounding of a geometry kernel.
constexpr double negligible_coordinate = 1e-12;

constexpr int left_out = -1;

int dimension_of_domain(const MshFile& file) {
  int dimension = 0;
  for (const MeshCell& cell : file.cells) dimension = std::max(dimension, dimension_of(cell.shape));
  return dimension;
}

/// The nodes that the cells of the domain use, by ascending tag.
std::vector<int> used_nodes(const MshFile& file, int dimension) {
  std::vector<bool> is_used(file.nodes.size());
  for (const MeshCell& cell : file.cells) {
    if (dimension_of(cell.shape) < dimension) continue;
    for (const int node : corners_of(cell)) is_used[node] = true;
  }
  std::vector<int> used;
  for (int node = 0; node < std::ssize(is_used); ++node) {
    if (is_used[node]) used.push_back(node);
  }
  std::ranges::sort(used, {}, [&](int node) { return file.nodes[node].tag; });
  return used;
}

/// Without the last coordinates, as far as they are all 0 and the cells do not need them.
Eigen::MatrixXd places_of(const MshFile& file, const std::vector<int>& nodes, int dimension) {
  Eigen::MatrixXd places(std::ssize(nodes), 3);
  for (Index row = 0; const int node : nodes) {
    places.row(row++) = Eigen::RowVector3d(file.nodes[node].place.data());
  }
  const Eigen::RowVector3d sizes = places.cwiseAbs().colwise().maxCoeff();
  int columns = 3;
  while (columns > std::max(dimension, 1) &&
         sizes[columns - 1] <= negligible_coordinate * sizes.maxCoeff())
    --columns;
  return places.leftCols(columns);
}

/// For each cell, the first that has the same shape and the same nodes.
std::vector<int> first_copies(const std::vector<MeshCell>& cells) {
  using Identity = std::pair<CellShape, std::array<int, 8>>;
  std::vector<std::pair<Identity, int>> sorted;
  sorted.reserve(cells.size());
  for (const MeshCell& cell : cells) {
    sorted.emplace_back(Identity(cell.shape, cell.corners), static_cast<int>(sorted.size()));
    std::ranges::sort(sorted.back().first.second);
  }
  std::ranges::sort(sorted);
  std::vector<int> first(cells.size());
  for (std::size_t k = 0, start = 0; k < sorted.size(); ++k) {
    if (sorted[k].first != sorted[start].first) start = k;
    first[sorted[k].second] = sorted[start].second;
  }
  return first;
}

/// Keeps one copy of each cell whose nodes are all used, with their new numbers. It returns the new
/// place of each cell.
std::vector<int> keep_cells(MshFile& file, const std::vector<int>& used) {
  std::vector<int> numbers(file.nodes.size(), left_out);
  for (int number = 0; const int node : used) numbers[node] = number++;
  std::vector<int> places = first_copies(file.cells);
  int kept = 0;
  for (int k = 0; k < std::ssize(places); ++k) {
    MeshCell cell = file.cells[k];
    for (int& node : std::span(cell.corners).first(corners_of(cell.shape))) node = numbers[node];
    if (places[k] != k) {
      places[k] = places[places[k]];
    } else if (std::ranges::count(cell.corners, left_out) > 0) {
      places[k] = left_out;
    } else {
      places[k] = kept;
      file.cells[kept++] = cell;
    }
  }
  file.cells.resize(kept);
  return places;
}

std::vector<CellGroup> groups_of(const MshFile& file, const std::vector<int>& places,
                                 std::vector<std::string>& warnings) {
  std::vector<CellGroup> groups;
  for (const auto& [key, members] : file.groups) {
    const auto name = file.names.find(key);
    CellGroup& group = groups.emplace_back();
    group.name = name != file.names.end() ? name->second : std::to_string(key.second);
    for (const int cell : members) {
      if (places[cell] != left_out) group.cells.push_back(places[cell]);
    }
    if (group.cells.size() == members.size()) continue;
    warnings.push_back(fmt::format(
        "{} of the {} elements of the group \"{}\" lie off the domain, and are left out",
        members.size() - group.cells.size(), members.size(), abridge(group.name)));
  }
  return groups;
}

int count_parts(const std::vector<MeshCell>& cells, std::size_t nodes, int dimension) {
  std::vector<int> parent(nodes);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root_of = [&](int node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  auto parts = static_cast<int>(parent.size());
  for (const MeshCell& cell : cells) {
    if (dimension_of(cell.shape) < dimension) continue;
    for (const int node : corners_of(cell)) {
      const int root = root_of(cell.corners[0]);
      const int other = root_of(node);
      parent[std::max(root, other)] = std::min(root, other);
      parts -= root != other ? 1 : 0;
    }
  }
  return parts;
}

}  // namespace

GmshMesh mesh_of(MshFile file, std::vector<std::string>& warnings) {
  const int dimension = dimension_of_domain(file);
  const std::vector<int> used = used_nodes(file, dimension);
  const std::vector<int> places = keep_cells(file, used);
  if (const int parts = count_parts(file.cells, used.size(), dimension); parts > 1) {
    warnings.push_back(
        fmt::format("the mesh has {} parts that share no node, so nothing passes "
                    "between them. If they touch, join them with Gmsh's Coherence",
                    parts));
  }
  if (file.lacks_entities && !file.groups.empty()) {
    warnings.emplace_back(
        "$Entities does not list the entities of all elements, so the groups may "
        "lack some: save the mesh as MSH 2.2");
  }
  if (file.has_periodic_links) {
    warnings.emplace_back("the mesh has periodic links, which are not used: those sides are walls");
  }
  return {places_of(file, used, dimension), std::move(file.cells),
          groups_of(file, places, warnings)};
}

}  // namespace ahat::detail::cases
