#include "equations/confinement.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail {
namespace {

/// The kinetic energy is minimised over wave numbers between this and its reciprocal. The halvings
/// of that range's logarithm, and the step of the slope, leave a relative error near 1e-12.
constexpr double longest_wave = 1e-15;
constexpr int halvings = 26;
constexpr double slope_step = 1e-6;

/// Two energies that differ by this part of the largest centrifugal one count as equal.
constexpr double equal_energies = 1e-9;

/// What escapes is the thin edge of a cloud, so the nonlinearity is taken at this modulus.
constexpr double thin_amplitude = 1e-6;

using Plane = std::array<double, tile_points>;

/// The least of T(k) − Ω (x ky − y kx) over the waves that run around the axis, at each point of a
/// tile. For T = κ k² that is the centrifugal potential −Ω² r²/(4κ).
Plane centrifugal_potential(const LinearPart& part, double omega, ConstTile x) {
  const auto energy = [&](const Plane& wave_numbers, double factor) {
    alignas(64) double k[3][tile_points] = {};
    alignas(64) double symbol[2][tile_points] = {};
    Plane values;
    for (std::size_t j = 0; j < tile_points; ++j) {
      const double s = factor * wave_numbers[j];
      const double r = std::hypot(x.field(0).re[j], x.field(1).re[j]);
      const double turn = r > 0 ? std::copysign(s / r, omega) : 0;
      k[0][j] = -turn * x.field(1).re[j];
      k[1][j] = r > 0 ? turn * x.field(0).re[j] : s;
      values[j] = (part.medium.diffusion[0][0] * s - std::abs(omega) * r) * s;
    }
    const double* const axes[] = {k[0], k[1], k[2]};
    if (part.symbol) (*part.symbol)(tile_points, axes, symbol[0], symbol[1]);
    for (std::size_t j = 0; j < tile_points; ++j) values[j] -= symbol[0][j];
    return values;
  };
  Plane best;
  best.fill(1);
  double stride = 1 / longest_wave;
  for (int n = 0; n < halvings; ++n) {
    stride = std::sqrt(stride);
    const Plane below = energy(best, 1 - slope_step);
    const Plane above = energy(best, 1 + slope_step);
    for (std::size_t j = 0; j < tile_points; ++j) {
      best[j] *= above[j] <= below[j] ? stride : 1 / stride;
    }
  }
  return energy(best, 1);
}

/// The potential and the nonlinearity of each field, in a thin uniform cloud.
Fields thin_potential(const FieldSet& fields, const Potential& potential) {
  const Layout& layout = fields.space().layout();
  Fields u(layout.tiles(), fields.shape(), 1);
  layout.for_each_tile([&](std::size_t tile) {
    std::fill_n(u[tile].re, u[tile].size(), thin_amplitude);
    layout.clear_padding(tile, u[tile]);
  });
  const std::unique_ptr<TermEvaluator> term = potential.evaluator(1);
  term->set_times(std::array{0.0});
  term->prepare_rate(u, nullptr);
  Fields values(layout.tiles(), fields.shape().as_real(), 1);
  layout.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile rate = scratch.like(u[tile]);
    term->rate(tile, u[tile], zero_tile(u.shape(), 1), rate);
    add(-1, rate.real_fields(1), values[tile]);
  });
  return values;
}

/// The largest value(tile, j) over the points.
template <class Value>
double largest_at_points(const Layout& layout, const Value& value) {
  return layout.largest([&](std::size_t tile) {
    double most = -HUGE_VAL;
    for (std::size_t j = 0; j < layout.points_in(tile); ++j) most = std::max(most, value(tile, j));
    return most;
  });
}

/// By how much the least of value(tile, j) on the outermost lines of x and y exceeds its least.
template <class Value>
double rim_height(const Space& space, const Value& value) {
  const Layout& layout = space.layout();
  const auto place = [&](int side, std::size_t tile, std::size_t j) {
    return (side % 2 == 0 ? 1 : -1) * space.coordinates()[tile].field(side / 2).re[j];
  };
  double rim = HUGE_VAL;
  for (int side = 0; side < 4; ++side) {
    const double end =
        largest_at_points(layout, [&](auto tile, auto j) { return place(side, tile, j); });
    rim = std::min(rim, -largest_at_points(layout, [&](auto tile, auto j) {
                     return place(side, tile, j) == end ? -value(tile, j) : -HUGE_VAL;
                   }));
  }
  return rim + largest_at_points(layout, [&](auto tile, auto j) { return -value(tile, j); });
}

}  // namespace

void require_confinement(const FieldSet& fields, const LinearParts& linear,
                         const Potential& potential, const Rotation& rotation) {
  if (rotation.is_zero()) return;
  const Space& space = fields.space();
  const Layout& layout = space.layout();
  const bool has_walls =
      space.boundary(0) != Boundary::periodic && space.boundary(1) != Boundary::periodic;
  const Fields trap = thin_potential(fields, potential);
  std::vector<Plane> centrifugal(layout.tiles());
  for (int c = 0; c < fields.size(); ++c) {
    const double omega = rotation.omega(c);
    if (omega == 0 || !linear[c].medium.constant()) continue;
    layout.for_each_tile([&](std::size_t tile) {
      centrifugal[tile] = centrifugal_potential(linear[c], omega, space.coordinates()[tile]);
    });
    const auto at_rest = [&](auto tile, auto j) { return trap[tile].component(0, c).re[j]; };
    const auto turning = [&](auto tile, auto j) { return at_rest(tile, j) + centrifugal[tile][j]; };
    const double margin = equal_energies * largest_at_points(layout, [&](auto tile, auto j) {
                            return std::abs(centrifugal[tile][j]);
                          });
    if (rim_height(space, turning) > margin) continue;
    if (has_walls && rim_height(space, at_rest) <= 0) continue;
    const std::string key = fields.key(c, "rotation");
    throw InputError(key, fmt::format("{} = {}: the trap cannot hold so fast a rotation, so there "
                                      "is no ground state. The potential must rise faster than "
                                      "rotation^2*(x^2 + y^2)/(4*kinetic) towards the edge",
                                      key, omega));
  }
}

}  // namespace ahat::detail
