#pragma once

#include "ahat/vector.hpp"

#include "domains/space.hpp"

namespace ahat::detail {

/// A Space whose points stand wherever a user puts them, in the user's order.
class PointSet : public Space {
 protected:
  /// Throws InputError unless `coordinates` is 0 × 0, or finite with a row for each point and at
  /// most three columns.
  PointSet(Index points, int threads, const Eigen::MatrixXd& coordinates);

  /// As many as pay on a mesh of so many nodes.
  static int threads_for(Index nodes);
};

}  // namespace ahat::detail
