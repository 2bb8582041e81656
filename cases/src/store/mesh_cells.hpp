#pragma once

#include <cstdint>
#include <vector>

#include "ahat/cell_mesh.hpp"

namespace ahat::detail::cases {

/// The cells of a mesh in the arrays of VTK's unstructured grids. Solids have a positive volume.
struct VtkCells {
  explicit VtkCells(const CellMesh& mesh);

  std::vector<std::int64_t> types;
  std::vector<std::int64_t> offsets{0};
  std::vector<std::int64_t> connectivity;
};

/// The same as XDMF's mixed topology.
std::vector<std::int64_t> xdmf_topology(const CellMesh& mesh);

}  // namespace ahat::detail::cases
