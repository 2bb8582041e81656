#pragma once

#include <cstddef>

#include "ahat/axis.hpp"

namespace ahat::detail {

/// The cells around the points of one axis. A volume or an area of a grid is the product of one of
/// these measures for each axis. Those of a radius take in the whole circle or sphere.
class AxisMetric {
 public:
  AxisMetric(const Axis& axis, GridGeometry geometry);

  double width(std::size_t j) const;

  /// `upper` is 0 for the lower side and 1 for the upper one.
  double wall_area(int upper) const;

  /// ∫ dx/area from a point to one of its faces, or to the wall if that is next.
  double resistance(std::size_t j, int upper) const;

 private:
  double area_at(double x) const;

  Axis axis_;
  GridGeometry geometry_;
  double spacing_;
};

}  // namespace ahat::detail
