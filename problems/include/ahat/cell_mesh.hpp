#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "ahat/domain.hpp"
#include "ahat/vector.hpp"

namespace ahat {

enum class CellShape { point, segment, triangle, quadrilateral, tetrahedron, hexahedron };

struct MeshCell {
  CellShape shape = CellShape::point;

  /// Rows of the mesh's nodes. Those of a quadrilateral go round it, either way. A hexahedron has
  /// one face so, and then the corners opposite to those.
  std::array<int, 8> corners{};

  std::int64_t number = 0;  ///< by which messages call it, unless it is 0
};

/// A material or a wall.
struct CellGroup {
  std::string name;
  std::vector<int> cells;  ///< places in the list of all cells
};

/// Linear finite elements with a lumped mass. A state has a value at every node.
///
/// The cells of the highest dimension fill the domain, and groups of them are materials. Groups of
/// the other cells are walls.
class CellMesh : public Domain {
 public:
  /// `nodes` has a row of 1 to 3 coordinates for each node. Throws InputError for a cell that is
  /// degenerate, or a node that belongs to no cell of the domain.
  CellMesh(const Eigen::MatrixXd& nodes, const std::vector<MeshCell>& cells,
           const std::vector<CellGroup>& groups = {});

  const Eigen::MatrixXd& nodes() const;

  /// Those that fill the domain.
  const std::vector<MeshCell>& cells() const;
};

}  // namespace ahat
