#include "domains/axis_metric.hpp"

#include <cmath>
#include <numbers>

#include "domains/geometry.hpp"

namespace ahat::detail {

AxisMetric::AxisMetric(const Axis& axis, GridGeometry geometry)
    : axis_(axis), geometry_(geometry), spacing_(spacing(axis)) {}

double AxisMetric::width(std::size_t j) const {
  if (geometry_ == GridGeometry::cartesian) return spacing_;
  const double curvature = geometry_ == GridGeometry::spherical ? area_at(spacing_) / 12 : 0;
  return spacing_ * (area_at(coordinate(axis_, static_cast<std::ptrdiff_t>(j))) + curvature);
}

double AxisMetric::wall_area(int upper) const {
  return area_at(upper == 1 ? axis_.interval.upper : axis_.interval.lower);
}

/// The exact integral makes a steady pipe or shell exact. In a solid no heat passes through the
/// centre, and there the area of the face keeps the second order.
double AxisMetric::resistance(std::size_t j, int upper) const {
  const auto index = static_cast<std::ptrdiff_t>(j);
  const bool is_last = index == upper * (axis_.points - 1);
  const double length = is_last && axis_.boundary == Boundary::dirichlet ? spacing_ : spacing_ / 2;
  if (geometry_ == GridGeometry::cartesian) return length;
  const double x = coordinate(axis_, index);
  const double step = upper == 1 ? length : -length;
  if (axis_.interval.lower == 0) return length / area_at(x + step);
  const double integral =
      geometry_ == GridGeometry::cylindrical ? std::log1p(step / x) : step / (x * (x + step));
  return std::abs(integral) / area_at(1);
}

double AxisMetric::area_at(double x) const {
  if (geometry_ == GridGeometry::cartesian) return 1;
  return std::numbers::pi * (geometry_ == GridGeometry::cylindrical ? 2 * x : 4 * x * x);
}

}  // namespace ahat::detail
