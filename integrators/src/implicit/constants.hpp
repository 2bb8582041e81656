#pragma once

namespace ahat::detail {

/// All that tunes the stage solve. None of it decides what is accepted, which is the residual's
/// job; it decides which iteration is tried, and when one is given up.
///
/// The *contraction rate* of a step is h ρ(A) max |J − κ|, with J the Jacobian of G and κ the
/// constant that the linear systems hold in its place. Each fixed-point iteration multiplies the
/// error by about that (Hairer and Wanner, "Solving Ordinary Differential Equations II", IV.8).
struct SolveConstants {
  // Fixed-point iteration.

  /// It is tried below this contraction rate, which is above 1 because the stiffest points may be
  /// empty.
  static constexpr double fixed_point_contraction = 2;
  /// After a step that needed Newton's method, it is tried again below this.
  static constexpr double return_contraction = 0.7;
  /// Error control keeps the steps below this, unless accuracy would allow them to be so many times
  /// as long: that is what a step by Newton's method costs more, with a direct solver, without one,
  /// and for waves or several fields without one (Gustafsson and Söderlind, "Control strategies for
  /// the iterative solution of nonlinear equations in ODE solvers").
  static constexpr double economical_contraction = 0.5;
  static constexpr double direct_newton_cost = 2;
  static constexpr double krylov_newton_cost = 5;
  static constexpr double hard_newton_cost = 20;
  /// It is given up if it contracts more slowly than this, on average over so many iterations.
  /// Before those, the residual may grow for one iteration for each stage, as an exponential series
  /// does.
  static constexpr double slowest_rate = 0.8;
  static constexpr int rate_window = 6;
  static constexpr int fixed_point_cap = 100;
  /// An iteration is run as a possible last one if the predicted residual is within this factor of
  /// the goal. Doing so in vain costs a quarter as much as one iteration too many.
  static constexpr double last_iteration_margin = 2;
  /// A residual that stops falling within so many units of rounding is as small as it can be.
  static constexpr double rounding_units = 200;
  /// Where the operator solves by an iteration of its own, that may leave this part of an error
  /// which the next iteration here will correct. It is a tenth of Newton's `forcing`.
  static constexpr double inner_tolerance = 1e-4;
  /// κ is the middle of the range of J over the points with more than this part of the mean |u|.
  static constexpr double negligible_state = 1e-8;
  /// A κ that changes the contraction rate by less than this is not worth its arithmetic.
  static constexpr double least_mean_jacobian = 0.02;

  // Newton's method.

  /// The most iterations under error control, which can shorten the step (RADAU5 takes 7 to 10),
  /// and with fixed steps.
  static constexpr int newton_cap = 12;
  static constexpr int fixed_step_newton_cap = 60;
  /// Where there may be several roots, each correction must be this part of the last or less. That
  /// is Kantorovich's condition as far as it can be seen, so that no other root is near (Deuflhard,
  /// "Newton Methods for Nonlinear Problems", 2.1).
  static constexpr double newton_contraction = 0.4;
  /// Below this h ρ(A) J, the equations of a real problem are monotone and have one root.
  static constexpr double monotone_growth = 0.5;
  /// A relative residual below this that stops falling is the noise of the terms and of J.
  static constexpr double noise_level = 1e-9;
  /// After a correction of this relative size the residual is computed anew, since the terms from
  /// which it was carried may have been far larger.
  static constexpr double large_correction = 1e-3;
  /// Continuation gives up after so many tries, and solves its intermediate steps to this accuracy.
  static constexpr int continuation_cap = 60;
  static constexpr double continuation_tolerance = 1e-3;

  // Its linear systems.

  /// The factor by which each reduces the residual (Dembo, Eisenstat and Steihaug, "Inexact Newton
  /// methods").
  static constexpr double forcing = 1e-3;
  static constexpr int linear_cap = 1000;
  /// GMRES restarts when its basis takes this much memory, within these lengths.
  static constexpr double basis_bytes = 1e9;
  static constexpr int shortest_cycle = 6;
  static constexpr int longest_cycle = 30;
  /// Factors are kept while 1 − hρ(A)J has changed by less than this part of itself.
  static constexpr double stale_change = 0.3;
  /// Costly factors are kept until a system takes more iterations than this.
  static constexpr int stale_iterations = 8;
  /// A box turns to a sparse solver once that would have saved iterations. These are the measured
  /// costs, in iterations by transforms, of a factorisation and of a system that is solved with it.
  static constexpr int factorisation_cost = 100;
  static constexpr int direct_system_cost = 10;
  static constexpr int approximate_system_cost = 50;

  // Several fields, and terms that are not pointwise.

  /// A smaller field counts as this large, so that its differences do not underflow.
  static constexpr double least_size = 1e-280;
  /// A field that starts below this part of its size changes by all of it in some iteration,
  /// however short the step is. So its corrections need not contract.
  static constexpr double new_field = 1e-3;
  /// The noise of G is measured by changes of so many units of rounding. More than `largest_noise`
  /// of the largest field is a jump of G, and not its rounding.
  static constexpr double jitter_units = 4;
  static constexpr double largest_noise = 1e-8;
  /// The relative length of a difference along a whole field. It is above √ε, since a derivative
  /// in G magnifies the rounding.
  static constexpr double directional_step = 1e-7;
  /// Fields are solved apart if the coupling leaves no more than this part of an error.
  static constexpr double weak_coupling = 0.1;
  /// Factors are renewed when the size of a field has changed by this factor, and even costly ones
  /// when an entry of I − hρ(A)J has changed by this many times itself.
  static constexpr double stale_units = 100;
  static constexpr double gross_change = 3;
  /// The ratio of two fields' units is cut off here, so that products of entries stay finite.
  static constexpr double widest_ratio = 1e100;
  /// The most memory that the factors of coupled fields take. It is the same on every machine, so
  /// that a case takes the same steps on all.
  static constexpr double coupled_factor_bytes = 1e9;
  /// A solve by transforms takes about as long as so many pairs of complex products for each
  /// unknown.
  static constexpr double products_in_a_solve = 15;

  // Their growth.

  /// Noise is followed for so many steps, each solved to this part of its residual.
  static constexpr int least_growth_steps = 3;
  static constexpr int most_growth_steps = 10;
  static constexpr double growth_forcing = 1e-2;
  /// It grows if two steps in a row magnify it by the first factor, and not if one stays below the
  /// second.
  static constexpr double clear_growth = 1.25;
  static constexpr double slight_growth = 1.1;
  /// The fastest mode has come to dominate once that factor changes by less than this part.
  static constexpr double settled_growth = 0.01;
  /// What grows may start far below the tolerance, so its steps take at least so many iterations.
  static constexpr int growing_iterations = 6;
  /// Implicit Euler shows that growth for hλ from 0.2 to 1.8, and other methods in a wider range.
  /// So the step sizes that are tried have this ratio.
  static constexpr double step_size_ratio = 4;
  static constexpr int step_size_cap = 26;  ///< 4⁻²⁶ is ε
};

}  // namespace ahat::detail
