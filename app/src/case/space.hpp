#pragma once

#include <string>
#include <variant>

#include "ahat/detail/ranks.hpp"
#include "ahat/grid.hpp"

#include "io/npy.hpp"

namespace ahat::app {

/// A mesh with what is known of its geometry. Each matrix has a row for each node, and a column for
/// each coordinate, if there are any.
struct PlacedMesh : Domain {
  Eigen::MatrixXd nodes;
  Eigen::MatrixXd lower;  ///< with `upper`, the box around a node and those that it is coupled to
  Eigen::MatrixXd upper;
};

/// What [grid] or [matrices] describes.
struct Space {
  std::variant<Grid, PlacedMesh> form;
  const detail::Ranks* divided_among = &detail::Ranks::alone();

  const Domain& domain() const;

  /// Null if the space is of the other kind.
  const Grid* grid() const { return std::get_if<Grid>(&form); }
  const PlacedMesh* mesh() const { return std::get_if<PlacedMesh>(&form); }

  /// Of a whole state.
  Shape shape() const;

  const detail::Ranks& ranks() const { return *divided_among; }

  /// The indices along the first axis that this rank's part of a state has.
  detail::Share rows() const { return ranks().share(shape()[0]); }

  /// The points of that part, in C order.
  detail::Share points() const { return rows().times(domain().size() / rows().count); }

  /// "256 × 64 points" or "a mesh of 705 nodes".
  std::string describe() const;

  /// "x = 0.5, y = 1 (index 17)", for one of this rank's points.
  std::string locate(Index point) const;
};

/// "x", "y" or "z".
std::string axis_name(int axis);

}  // namespace ahat::app
