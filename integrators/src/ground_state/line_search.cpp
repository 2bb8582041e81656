#include "ground_state/line_search.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "ahat/detail/simd.hpp"

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {
namespace {

/// The fraction of the first slope that may remain. Conjugacy needs a nearly exact search.
constexpr double slope_reduction = 0.01;

/// Trials are at most this far apart, so that they do not pass over a barrier. A cubic equation's
/// energy has at most two minima in the half turn after which it repeats.
constexpr double longest_stride = std::numbers::pi / 16;

/// Enough to go round the circle and then halve the bracket down to rounding.
constexpr int most_trials = 70;

struct Trial {
  double angle;
  double slope;
};

/// Goes forward from `angle` until the slope turns, and then closes in by regula falsi with the
/// Illinois rule until it is `small`. A slope that is not a number counts as beyond the minimum.
double first_zero(FunctionRef<double(double)> slope_at, double first_slope, double small,
                  double angle) {
  Trial low{0, first_slope};
  Trial high{HUGE_VAL, 0};
  bool was_low = true;
  for (int trials = 0; trials < most_trials; ++trials) {
    const Trial trial{angle, slope_at(angle)};
    if (std::abs(trial.slope) <= small) return angle;
    const bool is_low = trial.slope < 0 && std::isfinite(trial.slope);
    (is_low ? low : high) = trial;
    if (is_low == was_low) (is_low ? high : low).slope /= 2;
    was_low = is_low;

    if (std::isinf(high.angle)) {
      angle += std::min(angle, longest_stride);
    } else if (std::isfinite(high.slope)) {
      angle = std::lerp(low.angle, high.angle, low.slope / (low.slope - high.slope));
    } else {
      angle = std::midpoint(low.angle, high.angle);
    }
  }
  return low.angle;
}

}  // namespace

/// A sphere on which d is 0 gets a speed that is too small to matter, so that it can divide.
Geodesic::Geodesic(const Spheres& spheres, const Fields& u, const Fields& d,
                   const PerSphere& speeds)
    : spheres_(spheres), u_(u), d_(d), speeds_(speeds.max(least_energy)) {}

Geodesic::Factors Geodesic::position(const PerSphere& angles) const {
  return {angles.cos(), angles.sin() / speeds_};
}

void Geodesic::combine(const Factors& factors, std::size_t tile, Tile out) const {
  if (out.re != u_[tile].re) copy(u_[tile], out);
  spheres_.scale(factors.of_start, out);
  spheres_.add(factors.of_direction, d_[tile], out);
}

LineSearch::LineSearch(const Hamiltonian& h)
    : h_(h), trial_(h.field()), potential_(h.real_field()) {}

/// With W held fixed, E′(θ)/2 = a cos 2θ + (b/2) sin 2θ, with a = ⟨d, r⟩ and b = ⟨d, (H − μ) d⟩.
/// That holds on each sphere, at its own speed. The first trial is the zero of this form with the
/// true curvature for b.
double LineSearch::angle(const State& state, const Geodesic& path) {
  const Spheres& spheres = h_.spheres();
  const Fields& d = path.direction();
  const PerSphere a = spheres.inners(d, state.residual);
  h_.apply_shifted(state, d, trial_);
  const PerSphere b = spheres.inners(d, trial_);
  const double slope = spheres.mean(a);
  const double response = nonlinear_slope(state, path, difference_step) / difference_step;
  const double curvature = spheres.mean(b) + (std::isfinite(response) ? response : 0);
  const double first = std::atan2(-2 * slope, curvature) / 2;

  const auto slope_at = [&](double angle) {
    const PerSphere twice = 2 * angle * path.speeds();
    return spheres.mean(a * twice.cos() + b * twice.sin() / (2 * path.speeds())) +
           nonlinear_slope(state, path, angle);
  };
  const double small = slope_reduction * std::abs(slope) +
                       few_roundings * state.scale() * spheres.mean(path.speeds());
  return first_zero(slope_at, slope, small,
                    response == 0 ? first : std::min(first, longest_stride));
}

double LineSearch::nonlinear_slope(const State& state, const Geodesic& path, double angle) {
  const Spheres& spheres = h_.spheres();
  const PerSphere angles = angle * path.speeds();
  const Geodesic::Factors position = path.position(angles);
  h_.layout().for_each_tile([&](std::size_t tile) { path.combine(position, tile, trial_[tile]); });
  h_.potential(trial_, potential_);
  h_.layout().for_each_tile([&](std::size_t tile) {
    for_packs(trial_[tile].size(),
              [x = trial_[tile], w = potential_[tile].re, w0 = state.potential[tile].re](auto at) {
                at(x.re) *= at(w) - at(w0);
                at(x.im) *= at(w) - at(w0);
              });
  });
  return spheres.mean(angles.cos() * spheres.inners(path.direction(), trial_) -
                      path.speeds() * angles.sin() * spheres.inners(state.u, trial_));
}

}  // namespace ahat::detail::ground
