// The weights with which a grid integrates and interpolates.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "domains/geometry.hpp"
#include "domains/grid_space.hpp"

namespace ahat::detail {
namespace {

using AxisWeights = std::vector<double>;

/// The product of a weight for each axis.
Fields tensor_product(const Layout& layout, const std::vector<AxisWeights>& factors) {
  Fields product(layout.tiles(), real_scalar, 1);
  layout.for_each_tile([&](std::size_t tile) {
    for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
      std::size_t rest = layout.local_range().first + layout.point(tile, j);
      double weight = 1;
      for (std::size_t axis = factors.size(); axis-- > 0; rest /= factors[axis].size()) {
        weight *= factors[axis][rest % factors[axis].size()];
      }
      product[tile].re[j] = weight;
    }
  });
  return product;
}

/// The weight of the point 0 in the trigonometric interpolant of this period, `whole` + `fraction`
/// spacings away from it.
double periodic_sinc(std::ptrdiff_t whole, double fraction, std::size_t period) {
  if (fraction == 0) return whole == 0 ? 1 : 0;
  const auto n = static_cast<double>(period);
  const double angle = std::numbers::pi * (static_cast<double>(whole) + fraction) / n;
  const double wave = (whole % 2 == 0 ? 1 : -1) * std::sin(std::numbers::pi * fraction);
  return wave / (n * (period % 2 == 0 ? std::tan(angle) : std::sin(angle)));
}

/// Polynomials are of two orders more than the differences. Without a continuation the spectral
/// scheme takes one too, whose degree is low enough to be stable at a wall.
AxisWeights interpolation_along(const Axis& axis, Scheme scheme, double x, Continuation beyond) {
  AxisWeights weights(axis.points);
  const auto add = [&](std::ptrdiff_t j, double weight) {
    const Image source = image(axis, j, beyond);
    weights[source.index] += source.sign * weight;
  };
  const double s = (x - coordinate(axis, 0)) / spacing(axis);
  if (scheme == Scheme::spectral && beyond != Continuation::unknown) {
    const auto turn = static_cast<std::ptrdiff_t>(period(axis));
    const std::ptrdiff_t nearest = std::lround(s);
    for (std::ptrdiff_t d = -turn / 2; d < turn - turn / 2; ++d) {
      add(nearest - d, periodic_sinc(d, s - static_cast<double>(nearest), turn));
    }
    return weights;
  }
  std::ptrdiff_t width = scheme == Scheme::fd2 ? 4 : scheme == Scheme::fd4 ? 6 : 8;
  std::ptrdiff_t first = std::lround(std::floor(s)) + 1 - width / 2;
  if (beyond == Continuation::unknown) {
    width = std::min(width, axis.points);
    first = std::clamp<std::ptrdiff_t>(first, 0, axis.points - width);
  }
  for (std::ptrdiff_t j = first; j < first + width; ++j) {
    double weight = 1;
    for (std::ptrdiff_t k = first; k < first + width; ++k) {
      if (k != j) weight *= (s - static_cast<double>(k)) / static_cast<double>(j - k);
    }
    add(j, weight);
  }
  return weights;
}

}  // namespace

/// The points leave out half a cell at a Dirichlet wall. Unless the integrand vanishes there, the
/// nearest point stands for that too.
Fields GridSpace::integration_factors(const Continuations& beyond) const {
  std::vector<AxisWeights> factors;
  for (std::size_t a = 0; a < axes_.size(); ++a) {
    AxisWeights& along = factors.emplace_back(axes_[a].points, 1.0);
    if (axes_[a].boundary != Boundary::dirichlet || beyond[a] != Continuation::unknown) continue;
    along.front() += 0.5;
    along.back() += 0.5;
  }
  return tensor_product(layout(), factors);
}

Fields GridSpace::interpolation_weights(const std::array<double, 3>& place,
                                        const Continuations& beyond) const {
  std::vector<AxisWeights> factors;
  for (std::size_t a = 0; a < axes_.size(); ++a) {
    const auto [lower, upper] = axes_[a].interval;
    const double slack = 1e-9 * spacing(axes_[a]);  // for an end that was computed in another way
    if (place[a] < lower - slack || place[a] > upper + slack) {
      throw InputError(fmt::format("{} = {:g} lies outside the grid's [{:g}, {:g}]", "xyz"[a],
                                   place[a], lower, upper));
    }
    factors.push_back(interpolation_along(axes_[a], scheme_, place[a], beyond[a]));
  }
  return tensor_product(layout(), factors);
}

}  // namespace ahat::detail
