#pragma once

#include "ahat/vector.hpp"

#include "domains/space.hpp"

namespace ahat::detail {

/// The number of columns. Throws InputError unless x is 0 × 0, or finite with a row for each point
/// and at most three columns.
int checked_dimension(const Eigen::MatrixXd& x, Index points);

/// A Space whose points stand wherever a user puts them, in the user's order.
class PointSet : public Space {
 protected:
  /// Throws as checked_dimension() does.
  PointSet(Index points, int threads, const Eigen::MatrixXd& coordinates);

  /// For one rank's range of the points, which are the first rows of `coordinates`.
  PointSet(const Ranks& ranks, LocalRange points, const Eigen::MatrixXd& coordinates);

  /// As many as pay on a mesh of so many nodes.
  static int threads_for(Index nodes);
};

}  // namespace ahat::detail
