#pragma once

#include <string>
#include <vector>

#include "ahat/cell_mesh.hpp"

#include "formats/msh_file.hpp"

namespace ahat::detail::cases {

/// The arguments of a CellMesh.
struct GmshMesh {
  Eigen::MatrixXd nodes;
  std::vector<MeshCell> cells;
  std::vector<CellGroup> groups;
};

/// The mesh of an MSH file, as read_gmsh() describes it. It adds to `warnings` what is suspect.
GmshMesh mesh_of(MshFile file, std::vector<std::string>& warnings);

}  // namespace ahat::detail::cases
