#pragma once

#include "ahat/domain.hpp"
#include "ahat/vector.hpp"

namespace ahat {

struct Interval {
  double lower = 0;
  double upper = 1;
};

/// Equally spaced points, on which Δ is the second difference.
class Grid : public Domain {
 public:
  /// The points a + j(b − a)/(n + 1) for j = 1…n, with u = 0 at a and b.
  static Grid dirichlet(Interval interval, Index points);

  double spacing(int axis = 0) const;
  Vector<double> coordinates(int axis = 0) const;

 private:
  Grid(Interval interval, Index points);

  Interval interval_;
  Index points_;
};

}  // namespace ahat
