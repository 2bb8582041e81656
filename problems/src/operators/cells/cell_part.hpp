#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "ahat/cell_mesh.hpp"
#include "ahat/detail/ranks.hpp"

namespace ahat::detail {

/// What one rank holds of a CellMesh: a range of its nodes, and a range of its cells. The corners
/// of those cells that other ranks own are its *ghosts*.
struct CellPart {
  struct Wall {
    CellShape shape = CellShape::point;  ///< of one of its cells, which all have one dimension
    std::vector<int> nodes{};     ///< its own in ascending order, then those that share their cells
    std::vector<double> areas{};  ///< of its own
    Eigen::MatrixXd places{};     ///< a row for each of the nodes
  };

  LocalRange owned;
  std::vector<int> ghosts;      ///< in ascending order
  Eigen::MatrixXd nodes;        ///< a row for each of its own, and then for each ghost
  std::vector<MeshCell> cells;  ///< that fill the domain; their corners are rows of `nodes`
  std::map<std::string, std::vector<int>> materials;  ///< places in `cells`
  std::map<std::string, Wall> walls;                  ///< Every rank has all the names.

  /// The number among all ranks' nodes.
  int number_of(Index row) const {
    const auto own = static_cast<Index>(owned.count);
    return static_cast<int>(row < own ? static_cast<Index>(owned.first) + row : ghosts[row - own]);
  }

  // All ranks call these together.

  /// From a value for each row of `nodes` on each rank, the sums at this rank's own nodes.
  Vector<double> add_to_owners(Vector<double> values, const Ranks& ranks) const;

  /// From the values at each rank's own nodes, a value for each row of `nodes`.
  Vector<double> with_ghosts(Vector<double> values, const Ranks& ranks) const;
};

Eigen::MatrixXd rows_of(const Eigen::MatrixXd& matrix, std::span<const int> rows);

/// All of a mesh. Throws InputError for what CellMesh refuses.
CellPart whole_part(const Eigen::MatrixXd& nodes, const std::vector<MeshCell>& cells,
                    const std::vector<CellGroup>& groups);

/// Each rank's part of the mesh that the first one has. `whole` is null on the others.
CellPart scatter_part(const CellPart* whole, const Ranks& ranks);

}  // namespace ahat::detail
