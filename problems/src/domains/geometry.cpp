#include "domains/geometry.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace ahat::detail {
namespace {

double length(const Axis& axis) { return axis.interval.upper - axis.interval.lower; }

double cells(const Axis& axis) {
  return static_cast<double>(axis.points) + (axis.boundary == Boundary::dirichlet ? 1 : 0);
}

double angle_per_point(const Axis& axis, std::size_t mode) {
  const auto turn = static_cast<double>(period(axis));
  const double slowest_alias = static_cast<double>(mode) - (2 * mode > period(axis) ? turn : 0);
  return 2 * std::numbers::pi * slowest_alias / turn;
}

}  // namespace

double spacing(const Axis& axis) { return length(axis) / cells(axis); }

double coordinate(const Axis& axis, std::ptrdiff_t j) {
  const double first = axis.boundary == Boundary::dirichlet ? 1
                       : axis.boundary == Boundary::neumann ? 0.5
                                                            : 0;
  return axis.interval.lower + (first + static_cast<double>(j)) * length(axis) / cells(axis);
}

std::size_t count_points(std::span<const Axis> axes) {
  std::size_t points = 1;
  for (const Axis& axis : axes) points *= axis.points;
  return points;
}

std::size_t period(const Axis& axis) {
  if (axis.boundary == Boundary::periodic) return axis.points;
  return 2 * (axis.boundary == Boundary::dirichlet ? axis.points + 1 : axis.points);
}

Image image(const Axis& axis, std::ptrdiff_t j) {
  const std::size_t n = axis.points;
  const auto turn = static_cast<std::ptrdiff_t>(period(axis));
  while (j < 0) j += turn;
  while (j >= turn) j -= turn;
  const std::size_t k = j;
  if (k < n) return {k, 1};
  if (axis.boundary == Boundary::neumann) return {2 * n - 1 - k, 1};
  return k == n || k == 2 * n + 1 ? Image{0, 0} : Image{2 * n - k, -1};
}

Image image(const Axis& axis, std::ptrdiff_t j, Continuation beyond) {
  Image source = image(axis, j);
  const auto turn = static_cast<std::ptrdiff_t>(period(axis));
  const bool is_mirrored = (j % turn + turn) % turn >= axis.points;
  if (beyond == Continuation::odd && is_mirrored) source.sign = -std::abs(source.sign);
  if (beyond == Continuation::even) source.sign = std::abs(source.sign);
  return source;
}

double wave_number(const Axis& axis, std::size_t mode) {
  return angle_per_point(axis, mode) / spacing(axis);
}

double eigenvalue(const Axis& axis, Scheme scheme, std::size_t mode) {
  const double angle = angle_per_point(axis, mode);
  const double h = spacing(axis);
  if (scheme == Scheme::spectral) return -(angle / h) * (angle / h);
  const double chord = 2 * std::sin(angle / 2);
  return -(chord / h) * (chord / h) * (scheme == Scheme::fd4 ? 1 + chord * chord / 12 : 1);
}

std::span<const double> stencil_weights(Scheme scheme) {
  static constexpr std::array second{1.0};
  static constexpr std::array fourth{4.0 / 3, -1.0 / 12};
  if (scheme == Scheme::fd4) return fourth;
  return second;
}

double stiffness_row(const Axis& axis, Scheme scheme, std::size_t j,
                     FunctionRef<void(std::size_t, double)> add) {
  double sum = 0;
  for (std::ptrdiff_t distance = 1; const double weight : stencil_weights(scheme)) {
    for (const std::ptrdiff_t offset : {-distance, distance}) {
      const auto [column, sign] = image(axis, static_cast<std::ptrdiff_t>(j) + offset);
      if (column != j && sign != 0) add(column, -sign * weight);
      sum += (1 - sign) * weight;
    }
    ++distance;
  }
  return sum;
}

}  // namespace ahat::detail
