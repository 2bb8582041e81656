#pragma once

#include <cstddef>

namespace ahat {

struct Interval {
  double lower = 0;
  double upper = 1;
};

/// What holds at both ends of an axis. It also places the n points on [a, b].
enum class Boundary {
  dirichlet,  ///< u is given; the points are a + j(b − a)/(n + 1) for j = 1…n
  neumann,    ///< no flux; the points are a + (j + ½)(b − a)/n for j = 0…n − 1
  periodic,   ///< the points are a + j(b − a)/n for j = 0…n − 1
};

/// How the second derivative along each axis is taken.
enum class Scheme {
  fd2,       ///< differences of three points
  fd4,       ///< differences of five points, with the state reflected in the walls
  spectral,  ///< exactly, on the sines, cosines or waves that fit the boundary
};

/// In the last two, x is the radius and the fields are the same all round. The axis y is that of
/// the cylinder.
enum class GridGeometry { cartesian, cylindrical, spherical };

struct Axis {
  Interval interval;
  std::ptrdiff_t points = 0;
  Boundary boundary = Boundary::dirichlet;
};

}  // namespace ahat
