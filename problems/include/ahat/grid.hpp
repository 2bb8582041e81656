#pragma once

#include <vector>

#include "ahat/axis.hpp"
#include "ahat/domain.hpp"
#include "ahat/vector.hpp"

namespace ahat {

namespace detail {
class Ranks;
}

/// Equally spaced points on a line, a rectangle or a box. A state lists them in C order: the last
/// axis varies fastest.
class Grid : public Domain {
 public:
  /// Takes the axes x, y and z, or the first one or two of them.
  explicit Grid(std::vector<Axis> axes, Scheme scheme = Scheme::fd2);

  /// A cylinder takes x and perhaps y, and a sphere only x, both with Scheme::fd2. A radius that
  /// starts at 0 needs Boundary::neumann, and a WallCondition then gives its outer wall a value.
  Grid(std::vector<Axis> axes, GridGeometry geometry);

  /// Internal: the grid with only one rank's share of the first axis among its points.
  Grid(std::vector<Axis> axes, Scheme scheme, const detail::Ranks& ranks,
       GridGeometry geometry = GridGeometry::cartesian);

  // Lines.
  static Grid dirichlet(Interval interval, Index points, Scheme scheme = Scheme::fd2);
  static Grid neumann(Interval interval, Index points, Scheme scheme = Scheme::fd2);
  static Grid periodic(Interval interval, Index points, Scheme scheme = Scheme::fd2);

  const std::vector<Axis>& axes() const { return axes_; }
  Scheme scheme() const { return scheme_; }
  GridGeometry geometry() const { return geometry_; }

  double spacing(int axis = 0) const;

  /// The positions of the points along one axis.
  Vector<double> coordinates(int axis = 0) const;

 private:
  std::vector<Axis> axes_;
  Scheme scheme_;
  GridGeometry geometry_;
};

}  // namespace ahat
