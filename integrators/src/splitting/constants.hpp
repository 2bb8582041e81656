#pragma once

#include "epsilon.hpp"

namespace ahat::detail {

/// All that tunes splitting. Its step sizes also follow the rules in ControlConstants.
struct SplittingConstants {
  // The numerical flow of terms that have no exact one.

  /// It is extrapolated up to twice this order, until it changes by less than this part of max |u|.
  static constexpr int extrapolation_levels = 6;
  static constexpr double flow_tolerance = 128 * epsilon;
  /// A substep may be tried in so many pieces, which is enough to locate a kink at every point.
  static constexpr int most_pieces = 20'000;
  /// A smaller relative change of a tile is too near rounding to show its decay rate.
  static constexpr double measurable_change = 1e-11;

  // Error control.

  /// A controlled step is so many steps of the method, and the companion takes so many for it. With
  /// 2 and 1, a loss of order could hide 60 times the error that the distance suggests.
  static constexpr int own_steps = 3;
  static constexpr int companion_steps = 2;
  /// The companion's distance is taken to be so many times the error until that has been measured,
  /// and is then held between the other two. The first keeps the promise down to order 1/2.
  static constexpr double assumed_contrast = 2.5;
  static constexpr double least_contrast = 0.2;
  static constexpr double most_contrast = 8;
  /// Measuring it costs 6 steps of the method, which pays if so many controlled steps are to come.
  static constexpr int steps_worth_measuring = 10;
  /// A step with less than this part of its limit is too short to stand for the others.
  static constexpr double typical_ratio = 0.03;
  /// The local distance and the contrast are measured again after so many steps.
  static constexpr int local_interval = 8;
  static constexpr int contrast_interval = 48;
  /// The limit on a step's error, over its share of the tolerance. The controller aims at 0.3 of
  /// it.
  static constexpr double limit_over_share = 2.5;
  /// The limit is scaled by the sum of the local distances over the global one, within these
  /// bounds.
  static constexpr double least_cancellation = 0.25;
  static constexpr double most_cancellation = 10;
  /// Beyond this tolerance the companion would no longer follow the solution, and beyond this
  /// relative distance it does not.
  static constexpr double loosest_tolerance = 3e-3;
  static constexpr double lost_distance = 0.5;
  /// The relative rounding error of one substep.
  static constexpr double substep_rounding = 2 * epsilon;
  /// h times the fastest decay or growth of the pointwise terms. Beyond it, their flow forgets what
  /// L did, and the error no longer depends on h.
  static constexpr double stiffness_limit = 2;
  /// A step grows by at most this factor, since errors rise steeply once the fastest waves
  /// resonate.
  static constexpr double most_growth = 3;

  // The first step.

  /// Strang's method probes the start with a step whose error lies between these.
  static constexpr double least_probe_error = 1e-13;
  static constexpr double most_probe_error = 1e-3;
  /// If its error is (ωh)³, a controlled step of h with s substeps errs by about
  /// (ωh/(reach s))^(order + 1).
  static constexpr double reach = 1;

  // Fixed steps.

  /// The error of a step is sampled at this step, and then at this interval.
  static constexpr int first_sample = 16;
  static constexpr int sample_interval = 32;
  /// It shows a resonance if it has grown by this factor to at least this size.
  static constexpr double resonant_growth = 100;
  static constexpr double resonant_error = 1e-5;

  // The choice of a method.

  static constexpr double sixth_order_tolerance = 3e-4;
};

}  // namespace ahat::detail
