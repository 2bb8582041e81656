#include "ahat/grid.hpp"

#include <cmath>

#include <fmt/core.h>

#include "ahat/detail/memory.hpp"
#include "ahat/error.hpp"

#include "line/line.hpp"

namespace ahat {
namespace {

void require_axis(int axis, int dimension) {
  if (axis >= 0 && axis < dimension) return;
  throw InputError(fmt::format("axis = {}: the grid's axes are 0 to {}", axis, dimension - 1));
}

Vector<double> interior_points(Interval interval, Index points) {
  const double length = interval.upper - interval.lower;
  Vector<double> x(points);
  for (Index j = 0; j < points; ++j) {
    x[j] = interval.lower + static_cast<double>(j + 1) * length / static_cast<double>(points + 1);
  }
  return x;
}

std::shared_ptr<const detail::Space> line(Interval interval, Index points) {
  const Vector<double> x = interior_points(interval, points);
  return std::make_shared<detail::Line>(
      std::span(x.data(), x.size()),
      (interval.upper - interval.lower) / static_cast<double>(points + 1));
}

}  // namespace

Grid::Grid(Interval interval, Index points)
    : Domain(line(interval, points)), interval_(interval), points_(points) {}

Grid Grid::dirichlet(Interval interval, Index points) {
  if (!(interval.lower < interval.upper) || !std::isfinite(interval.upper - interval.lower)) {
    throw InputError("x", fmt::format("the interval [{}, {}] must be finite, its lower end first",
                                      interval.lower, interval.upper));
  }
  if (points < 1) {
    throw InputError("points", fmt::format("points = {}: must be at least 1", points));
  }
  detail::require_memory(detail::run_memory(static_cast<double>(points), 1, 1),
                         fmt::format("a grid of {} points", points));
  return {interval, points};
}

double Grid::spacing(int axis) const {
  require_axis(axis, dimension());
  return (interval_.upper - interval_.lower) / static_cast<double>(points_ + 1);
}

Vector<double> Grid::coordinates(int axis) const {
  require_axis(axis, dimension());
  return interior_points(interval_, points_);
}

}  // namespace ahat
