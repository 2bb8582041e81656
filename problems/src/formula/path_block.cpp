#include "formula/path_block.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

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

Paths::Paths(const StateSamples& samples)
    : samples_(samples),
      terms_(samples.samples()),
      coefficients_(scratch_.like(samples.states)),
      low_(scratch_.like(samples.negligible)),
      high_(scratch_.like(samples.negligible)) {
  copy(samples.states, coefficients_);
  for (int input = 0; input < samples.inputs(); ++input) {
    interpolate_samples(coefficients_.fields(input * samples.samples(), samples.samples()));
  }
  for (std::size_t j = 0; j < samples.points; ++j) {
    bool moves = false;
    for (int input = 0; input < samples.inputs(); ++input) {
      const Polynomial a = polynomial(input, j);
      const Range whole = polynomial_range(std::span(a).first(terms_), 1);
      low_.field(input).re[j] = whole.lo;
      high_.field(input).re[j] = whole.hi;
      moves = moves || whole.width() > samples.negligible.field(input).re[j];
    }
    if (moves) moving_[count_++] = j;
  }
}

Paths::Polynomial Paths::polynomial(int input, std::size_t place) const {
  Polynomial a;
  const double* const first = coefficients_.re + input * terms_ * tile_points + place;
  for (std::size_t k = 0; k < terms_; ++k) a[k] = first[k * tile_points];
  return a;
}

/// The polynomial is expanded about the middle of the times, by Horner's scheme.
Range Paths::range(int input, std::size_t place, Range times) const {
  const double middle = ((times.lo - samples_.t) + (times.hi - samples_.t)) / samples_.h - 1;
  Polynomial a = polynomial(input, place);
  for (std::size_t k = 0; k + 1 < terms_; ++k) {
    for (std::size_t i = terms_ - 1; i > k; --i) a[i - 1] += middle * a[i];
  }
  return polynomial_range(std::span(a).first(terms_), times.width() / samples_.h);
}

std::array<PathBlock, 2> PathBlock::halves(Variables /*variables*/) const {
  std::array parts{*this, *this};
  parts[0].places_ = places_.first(places_.size() / 2);
  parts[1].places_ = places_.subspan(places_.size() / 2);
  return parts;
}

void PathBlock::place(Enclosure& enclosure, Range times) const {
  const StateSamples& samples = paths_->samples();
  for (int axis = 0; axis < samples.coordinates.count; ++axis) {
    const double* const x = samples.coordinates.field(axis).re;
    Range extent = x[places_.front()];
    for (const std::size_t j : places_) extent = hull(extent, x[j]);
    enclosure.set(coordinate(axis), extent);
  }
  enclosure.set(Variable::t, times);
  for (int input = 0; input < samples.inputs(); ++input) {
    enclosure.set_input(input, significant_values(input, times));
  }
}

bool PathBlock::is_at_rest(Range times) const {
  const ConstTile negligible = paths_->samples().negligible;
  for (int input = 0; input < negligible.count; ++input) {
    if (!(values(input, times).width() <= negligible.field(input).re[places_.front()]))
      return false;
  }
  return true;
}

/// An input that only has noise is held still, while the others at its point move.
Range PathBlock::significant_values(int input, Range times) const {
  const Range all = values(input, times);
  const ConstTile negligible = paths_->samples().negligible;
  if (places_.size() > 1 || negligible.count == 1) return all;
  const std::size_t j = places_.front();
  return all.width() > negligible.field(input).re[j] ? all : Range(std::midpoint(all.lo, all.hi));
}

/// Several points are bounded over the whole step.
Range PathBlock::values(int input, Range times) const {
  if (places_.size() == 1) return paths_->range(input, places_.front(), times);
  Range all = paths_->range(input, places_.front());
  for (const std::size_t j : places_) all = hull(all, paths_->range(input, j));
  return all;
}

}  // namespace ahat::detail::formula
