#include "formula/path_block.hpp"

#include <algorithm>
#include <cmath>

namespace ahat::detail::formula {
namespace {

using interval::Range;

/// A polynomial's range for |τ| ≤ radius. It is exact if the linear term dominates the derivative.
Range polynomial_range(std::span<const double> a, double radius) {
  double even = 0;
  double odd = 0;
  double reach = 0;
  double steepest_rest = 0;
  double power = 1;
  for (std::size_t k = 1; k < a.size(); ++k) {
    const double term = a[k] * (power *= radius);
    (k % 2 == 0 ? even : odd) += term;
    reach += std::abs(term);
    if (k > 1) steepest_rest += static_cast<double>(k) * std::abs(term);
  }
  if (std::abs(a[1]) * radius < steepest_rest) return {a[0] - reach, a[0] + reach};
  return {a[0] + even - std::abs(odd), a[0] + even + std::abs(odd)};
}

/// Replaces values at the sample times by the coefficients of their interpolant, by the algorithm
/// of Björck and Pereyra, "Solution of Vandermonde systems of equations".
void interpolate_samples(Tile values) {
  const int degree = values.count - 1;
  std::array<double, max_stages + 1> tau;
  for (int i = 0; i <= degree; ++i) tau[i] = 2 * sample_fraction(i, degree) - 1;
  for (int k = 0; k < degree; ++k) {
    for (int i = degree; i > k; --i) {
      add(-1, values.field(i - 1), values.field(i));
      scale(1 / (tau[i] - tau[i - k - 1]), values.field(i));
    }
  }
  for (int k = degree - 1; k >= 0; --k) {
    for (int i = k; i < degree; ++i) add(-tau[k], values.field(i + 1), values.field(i));
  }
}

}  // namespace

PathBlock::PathBlock(const StateSamples& samples, Storage& storage)
    : degree_(samples.states.count - 1), t_(samples.t), h_(samples.h) {
  Scratch scratch;
  const Tile coefficients = scratch.tile(real_scalar, samples.states.count);
  copy(samples.states, coefficients);
  interpolate_samples(coefficients);

  std::size_t count = 0;
  for (std::size_t j = 0; j < samples.points; ++j) {
    PointPath& path = storage[count];
    for (int k = 0; k < coefficients.count; ++k) path.coefficients[k] = coefficients.field(k).re[j];
    for (int axis = 0; axis < 3; ++axis) {
      const bool exists = axis < samples.coordinates.count;
      path.position[axis] = exists ? samples.coordinates.field(axis).re[j] : 0;
    }
    path.negligible = samples.negligible[j];
    path.range = polynomial_range(std::span(path.coefficients).first(degree_ + 1), 1);
    if (path.range.width() > path.negligible) ++count;
  }
  points_ = std::span(storage).first(count);
}

std::array<PathBlock, 2> PathBlock::halves(Variables /*variables*/) const {
  std::array parts{*this, *this};
  parts[0].points_ = points_.first(points_.size() / 2);
  parts[1].points_ = points_.subspan(points_.size() / 2);
  return parts;
}

void PathBlock::place(Enclosure& enclosure, Range times) const {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    Range extent = points_.front().position[axis];
    for (const PointPath& point : points_) extent = hull(extent, point.position[axis]);
    enclosure.set(coordinate(axis), extent);
  }
  enclosure.set(Variable::t, times);
  enclosure.set(Variable::state, states(times));
}

bool PathBlock::is_at_rest(Range times) const {
  return states(times).width() <= points_.front().negligible;
}

/// Several points are bounded over the whole step. One point's polynomial is expanded about the
/// middle of the times, by Horner's scheme.
Range PathBlock::states(Range times) const {
  if (points_.size() > 1) {
    Range all = points_.front().range;
    for (const PointPath& point : points_) all = hull(all, point.range);
    return all;
  }
  const double middle = ((times.lo - t_) + (times.hi - t_)) / h_ - 1;
  std::array a = points_.front().coefficients;
  for (std::size_t k = 0; k < degree_; ++k) {
    for (std::size_t i = degree_; i > k; --i) a[i - 1] += middle * a[i];
  }
  return polynomial_range(std::span(a).first(degree_ + 1), times.width() / h_);
}

}  // namespace ahat::detail::formula
