#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "ahat/cell_mesh.hpp"
#include "ahat/detail/divided_mesh.hpp"
#include "ahat/detail/ranks.hpp"
#include "ahat/grid.hpp"

#include "formats/npy.hpp"

namespace ahat::detail::cases {

/// A mesh with what is known of its geometry. Each matrix has a row for each node, and a column for
/// each coordinate, if there are any. Of a mesh that is divided among ranks, only the first has
/// these.
struct PlacedMesh : Domain {
  Eigen::MatrixXd nodes;
  Eigen::MatrixXd lower;  ///< with `upper`, the box around a node and those that it is coupled to
  Eigen::MatrixXd upper;
  std::optional<CellMesh> cells{};  ///< in the place of those boxes
  std::optional<DividedMesh> on_petsc{};
};

/// What [grid], [mesh] or [matrices] describes.
struct CaseDomain {
  std::variant<Grid, PlacedMesh> form;
  const Ranks* divided_among = &Ranks::alone();

  const Domain& domain() const;

  /// Null if the space is of the other kind.
  const Grid* grid() const { return std::get_if<Grid>(&form); }
  const PlacedMesh* mesh() const { return std::get_if<PlacedMesh>(&form); }

  /// Null unless it comes from [mesh], and on all ranks but the first.
  const CellMesh* cells() const {
    return mesh() != nullptr && mesh()->cells ? &*mesh()->cells : nullptr;
  }

  /// Null unless PETSc solves its systems.
  const petsc::Counts* petsc_counts() const {
    return mesh() != nullptr && mesh()->on_petsc ? &mesh()->on_petsc->counts() : nullptr;
  }

  /// Of a whole state.
  ArrayShape shape() const;

  /// For each axis: its points on a grid, or that coordinate of each node of a mesh. Only the first
  /// rank knows those of a mesh.
  std::vector<Vector<double>> coordinates() const;

  const Ranks& ranks() const { return *divided_among; }

  bool is_divided_mesh() const { return mesh() != nullptr && ranks().size() > 1; }

  /// The indices along the first axis that this rank's part of a state has.
  LocalRange rows() const { return ranks().local_range(shape()[0]); }

  /// The points of that part, in C order.
  LocalRange points() const { return rows().times(size_of(shape()) / rows().total); }

  /// "256 × 64 points" or "a mesh of 705 nodes".
  std::string describe() const;

  /// "x = 0.5, y = 1 (index 17)", for one of this rank's points.
  std::string locate(Index point) const;
};

/// "x", "y" or "z".
std::string axis_name(int axis);

}  // namespace ahat::detail::cases
