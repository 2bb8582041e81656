#include "store/mesh_cells.hpp"

#include <utility>

#include <Eigen/Geometry>

#include "ahat/detail/cell_map.hpp"

namespace ahat::detail::cases {
namespace {

// In the order of CellShape.
constexpr std::int64_t vtk_types[] = {1, 3, 5, 9, 10, 12};
constexpr std::int64_t xdmf_types[] = {1, 2, 4, 5, 6, 9};

/// Appends the corners, in the order in which the edges from the first are right-handed.
void append_corners(MeshCell cell, const Eigen::MatrixXd& nodes, std::vector<std::int64_t>& list) {
  std::array<int, 8>& corners = cell.corners;
  const auto edge = [&](int k) -> Eigen::Vector3d {
    return nodes.row(corners[k]) - nodes.row(corners[0]);
  };
  if (cell.shape == CellShape::tetrahedron && edge(1).cross(edge(2)).dot(edge(3)) < 0) {
    std::swap(corners[1], corners[2]);
  }
  if (cell.shape == CellShape::hexahedron && edge(1).cross(edge(3)).dot(edge(4)) < 0) {
    std::swap(corners[1], corners[3]);
    std::swap(corners[5], corners[7]);
  }
  list.insert(list.end(), corners.begin(), corners.begin() + corners_of(cell.shape));
}

}  // namespace

VtkCells::VtkCells(const CellMesh& mesh) {
  for (const MeshCell& cell : mesh.cells()) {
    types.push_back(vtk_types[static_cast<int>(cell.shape)]);
    append_corners(cell, mesh.nodes(), connectivity);
    offsets.push_back(std::ssize(connectivity));
  }
}

/// A segment is a polyline, which gives its number of nodes.
std::vector<std::int64_t> xdmf_topology(const CellMesh& mesh) {
  std::vector<std::int64_t> list;
  for (const MeshCell& cell : mesh.cells()) {
    list.push_back(xdmf_types[static_cast<int>(cell.shape)]);
    if (cell.shape == CellShape::segment) list.push_back(corners_of(cell.shape));
    append_corners(cell, mesh.nodes(), list);
  }
  return list;
}

}  // namespace ahat::detail::cases
