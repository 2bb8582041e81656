#pragma once

#include "epsilon.hpp"

namespace ahat::detail {

/// All that tunes splitting. Its step sizes also follow the rules in ControlConstants.
struct SplittingConstants {
  // The numerical flow of terms that have no exact one.

  /// It is extrapolated up to twice this order, until each field changes by less than this part of
  /// its largest value.
  static constexpr int extrapolation_levels = 6;
  static constexpr double flow_tolerance = 128 * epsilon;
  /// A substep may be tried in so many pieces, which is enough to locate a kink at every point.
  static constexpr int most_pieces = 20'000;
  /// A smaller relative change of a tile is too near rounding to show its decay rate.
  static constexpr double measurable_change = 1e-11;

  // Error control.

  /// The companion's distance is taken to be so many times the error until that has been measured.
  static constexpr double assumed_contrast = 4;
  /// A contrast that was measured on one step is divided by this, since it varies from step to
  /// step, and is then held between the other two.
  static constexpr double contrast_margin = 2;
  static constexpr double least_contrast = 0.2;
  static constexpr double most_contrast = 16;
  /// Measuring it pays in a run of so many steps.
  static constexpr int steps_worth_measuring = 5;
  /// A step with less than this part of its limit is too short to stand for the others.
  static constexpr double typical_ratio = 0.03;
  /// The local distance is measured again after so many steps.
  static constexpr int local_interval = 8;
  /// The data may turn rough at any time. So once the distance itself is so many tolerances, the
  /// contrast is measured again whenever the distance has grown by the second factor.
  static constexpr double harmless_distance = 5;
  static constexpr double unchecked_growth = 1.4;
  /// The limit on a step's error, over its share of the tolerance. The controller aims at 0.3 of
  /// it.
  static constexpr double limit_over_share = 3.5;
  /// The limit is scaled by the sum of the local distances over the global one, within these
  /// bounds. The upper one keeps the promise even if the errors of the solution do not cancel at
  /// all.
  static constexpr double least_cancellation = 0.25;
  static constexpr double most_cancellation = 4;
  /// At a looser tolerance the companion's steps would resonate time and again.
  static constexpr double loosest_tolerance = 3e-4;
  /// At this relative distance it no longer follows the solution.
  static constexpr double lost_distance = 0.5;
  /// The most relative rounding error of one substep, and the part that adds up over a long run.
  static constexpr double substep_rounding = 4 * epsilon;
  static constexpr double substep_drift = epsilon;
  /// Where the equation magnifies rounding errors, the contrast would hide them. So the companion
  /// starts with so many times the noise of a step.
  static constexpr double seed_over_rounding = most_contrast;
  /// h times the fastest decay or growth of a numerical flow. Beyond it, the flow forgets what L
  /// did, and leaves an error that does not depend on h.
  static constexpr double stiffness_limit = 2;
  /// A step grows by at most this factor, since errors rise steeply once the fastest waves
  /// resonate.
  static constexpr double most_growth = 3;

  // The first step.

  /// Strang's method probes the start with a step whose error lies between these.
  static constexpr double least_probe_error = 1e-13;
  static constexpr double most_probe_error = 1e-3;
  /// If its error is (ωh)³, a controlled step of h errs by about (ωh/reach)^(order + 1). This was
  /// fitted on solitons, traps and waves, for the orders 4 and 6. Order 2 has a reach of 2.
  static constexpr double reach = 3.2;

  // Fixed steps.

  /// No wave resonates that L turns by less than this in a step. It is π, less a margin for what
  /// the pointwise terms add.
  static constexpr double safe_turn = 2.5;
  /// The error of a step is sampled at this step, and then at this interval.
  static constexpr int first_sample = 16;
  static constexpr int sample_interval = 32;
  /// It shows a resonance if it has grown by this factor to at least this size.
  static constexpr double resonant_growth = 100;
  static constexpr double resonant_error = 1e-5;
  /// A true gain raises the error too. In a cubic equation at the order 8, that is by up to this
  /// power of the norm.
  static constexpr double gain_exponent = 18;

  // The choice of a method.

  /// From this tolerance down, the general method of order 6 costs less than that of order 4. The
  /// Nyström method of order 6 always does, and those of order 8 never.
  static constexpr double sixth_order_tolerance = 1e-8;
  /// A potential that is so many times the largest kinetic energy of the grid is a hard wall.
  static constexpr double highest_wall = 100;
  /// Below this tolerance, the drift of many thousand substeps would count.
  static constexpr double tightest_tolerance = 1e-11;
};

}  // namespace ahat::detail
