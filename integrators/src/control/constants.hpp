#pragma once

#include "epsilon.hpp"

namespace ahat::detail {

/// All that tunes error control. The rules for the step size are those of Hairer and Wanner,
/// "Solving Ordinary Differential Equations II", IV.8, unless another source is named.
struct ControlConstants {
  // The limits on a step's errors.

  /// Errors that add up get the step's share of the run, h/span, of the tolerance. In a short
  /// transient the n-th step gets this over n + 10 instead, whose sum grows only like ln n.
  static constexpr double transient_share = 0.2;
  static constexpr double transient_offset = 10;
  /// No step can be more accurate than the rounding of its stages.
  static constexpr double least_error = 32 * epsilon;
  /// Nor than this many times the effect of rounding the stages' times.
  static constexpr double clock_margin = 4;
  /// Errors that do not add up, such as those between a step's ends, may be so many tolerances.
  static constexpr double path_limit = 3;
  /// h ρ(A) λ, for the fastest growth λ. The first pole of R is at 1.
  static constexpr double growth_limit = 0.4;
  /// The part of a step's local tolerance that each iteration may leave (RADAU5 takes 0.01 to 0.1).
  static constexpr double iteration_share = 0.03;
  /// The reference's iteration may leave more, since its errors do not enter the solution.
  static constexpr double reference_share = 0.1;
  /// The estimate holds the errors of two iterations, each of which may be twice what it is thought
  /// to be, and the rounding of two ends.
  static constexpr double iteration_margin = 2;
  static constexpr double estimate_rounding = 4 * epsilon;
  /// On a smooth solution the defect between the nodes means no more than the distance at
  /// them. With a jump there it means 20 times as much or more.
  static constexpr double jump_evidence = 5;
  /// Windows and pulses in the state are followed until u changes by this part of the tolerance.
  static constexpr double negligible_change = 0.1;

  // What errors are relative to.

  /// The smaller end of a step, but no less than this part of the larger, so that u may pass
  /// through zero. A solution that rises from zero is this large where the path errs first.
  static constexpr double least_of_larger_end = 0.05;
  /// A solution rises from nothing if it starts a step below this part of where it ends. It then
  /// counts as no smaller than the second part, for the length of that step.
  static constexpr double nothing = 1e-6;
  static constexpr double rising_floor = 1e-3;
  /// Sizes below this are too near underflow to have a relative accuracy.
  static constexpr double least_size = 1e-280;
  /// The global error of a coupled field that passes through zero is relative to this part of its
  /// amplitude. Errors of twice the tolerance in the other fields then draw no warning.
  static constexpr double least_of_amplitude = 0.2;

  // The rounding noise that one field gets from the others.

  /// It is measured if a field is below this part of another.
  static constexpr double much_smaller = 1e-3;
  /// The state is changed by up to this part of itself, which is enough to change its last bits.
  static constexpr double probe_jitter = 4 * epsilon;
  /// The noise counts as so many times the change of G, so that it stays below the safety factor.
  static constexpr double probe_margin = 16;
  /// A step's noise is at most this part of the largest field. More would be a jump of G.
  static constexpr double most_noise = 1e-12;

  // The step size.

  /// A new step is chosen so that its error ratios are the safety factor. It keeps its size while
  /// they stay below the second.
  static constexpr double safety_factor = 0.3;
  static constexpr double tolerated = 0.6;
  /// A rejection shortens it by this factor at most. A second in a row shows that the error is not
  /// asymptotic, and takes at least the second factor (Petzold, "A description of DASSL").
  static constexpr double least_factor = 0.1;
  static constexpr double repeated_factor = 0.25;
  /// The factor after stages that could not be solved.
  static constexpr double failure_factor = 1.0 / 3;
  /// A smaller growth is not worth new factors, if they are cheap and if they are costly.
  static constexpr double least_growth = 1.1;
  static constexpr double least_costly_growth = 1.5;
  /// The first step is at most this part of the run.
  static constexpr double first_share = 0.25;
  /// A callback may refuse so many steps in a row. Each cuts the step to a third.
  static constexpr int refusal_cap = 30;

  // The global error.

  /// A bound takes its place, if that is on course to end the run within so many tolerances. The
  /// rest of the promised ten is a margin for changes of J within a step, and for uneven meshes.
  static constexpr double bound_limit = 1;
  /// With less than this part of the run left, a bound saves too little to give up the estimate.
  static constexpr double least_bounded_share = 0.5;
  /// Otherwise it is carried as a disturbance of at most so many tolerances, on which the step acts
  /// linearly.
  static constexpr double disturbance = 10;
  /// So many iterations carry its smallest parts with three terms of their exponential series.
  static constexpr int propagation_iterations = 3;
  /// A relative error of this size means that the solution is no longer followed.
  static constexpr double lost = 0.1;

  // With fixed steps.

  /// A snapshot draws a warning if its relative error would show in a plot, and is so many times
  /// that of its step's end.
  static constexpr double visible_error = 3e-3;
  static constexpr double far_worse = 5;
  /// Points below this part of max |u| are empty: transforms leave no relative accuracy there.
  static constexpr double empty_state = 1e-8;
  /// Their growth is measured when max J could have given so many e-foldings, or after so many
  /// steps.
  static constexpr double unwatched_growth = 3;
  static constexpr int unwatched_steps = 50;
};

}  // namespace ahat::detail
