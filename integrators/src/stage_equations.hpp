#pragma once

#include <span>
#include <vector>

#include "ahat/detail/model.hpp"

#include "decoupled_solver.hpp"
#include "epsilon.hpp"
#include "sweep_shift.hpp"

namespace ahat::detail {

/// The pointwise terms of a step.
struct StepTerms {
  Term* stages = nullptr;  ///< at the nodes other than 0
  Term* start = nullptr;   ///< at t_n

  // If the slope is γ_i U_i; and the operator's direct solver for that, if it has one.
  const Fields* gamma = nullptr;
  LinearStageSolver* direct = nullptr;
};

/// What an iteration did to the increments, in the 1-norm.
struct Update {
  double change = 0;
  double size = 0;  ///< of the new increments
};

/// How equations get their step: by pose(), or by pose_like(), which borrows L u.
enum class Posing { own, borrowed };

/// The equations for the increments Z_i = U_i − u of a step, and the ways to improve a guess:
///
///     Z = hA F(u + Z) + h a0 F(u),     F(U) = L U + G(U) + f
class StageEquations {
 public:
  StageEquations(const Model& model, const StageCoefficients& coefficients, Work& work,
                 Posing posing);

  /// u and the terms must stay as they are until the equations are solved.
  void pose(const Fields& u, double t, double h, StepTerms terms);

  /// Poses the step that `other` has, for these nodes.
  void pose_like(const StageEquations& other, StepTerms terms);

  /// Solves for Z with G − κZ held at the old Z. This is the cheapest iteration, since L acts on no
  /// stage, but its fixed point carries the error of the eigenbasis.
  Update sweep(Fields& z);

  /// The same iteration as a correction from the true residual, which removes that error.
  /// Follows a sweep.
  Update correct(Fields& z);

  /// Whether the frozen rates make the peak of a real solution grow so fast that the step lies
  /// beyond a pole of R. The linear system then still has a solution, but not one that means
  /// anything: this is how a linearly implicit method would step over a blow-up.
  bool passes_a_pole() const;

  /// Solves for Z at once, if the terms offer a way. False if they do not or it fails.
  bool solve_directly(Fields& z);

  /// F(u + Z) + A⁻¹a0 F(u) − B Z, with B = (fraction · hA)⁻¹; zero at the solution for a
  /// step of that fraction of h. The caller may overwrite it.
  Fields& residual(const Fields& z, double fraction);

  /// B by rows, for the fraction of the last residual.
  std::span<const double> coupling() const { return coupling_.entries(); }

  /// The pointwise derivatives of G, by differences, laid out for a CoupledSolver.
  void linearise(const Fields& z, Fields& jacobian);

  /// The 1-norm of u, counted once for each stage.
  double state_size() const { return stages_.count() * state_norm_; }

  /// The error that sweep() leaves in increments of the given 1-norm.
  double sweep_error(double size) const {
    return decoupled_.error() * (size + stages_.count() * h_ * linear_norm_);
  }

  /// The relative change of the stages that the rounding of G can cause.
  double rounding() const { return epsilon + h_ * slope_rounding_; }

  /// Whether G depends on the state at all.
  bool has_slope() const { return has_slope_; }

  /// Sets `slope` to F(u).
  void evaluate_start_slope(Fields& slope);

  const Fields& state() const { return *u_; }
  double step() const { return h_; }
  SweepShift& shift() { return shift_; }
  DecoupledSolver& decoupled() { return decoupled_; }

  /// F(u), if the method has an explicit stage.
  const Fields& start_slope() const { return start_slope_; }

 private:
  void set_terms(StepTerms terms);
  void set_coupling(double fraction);
  void add_forcing(std::size_t tile, Tile slopes) const;
  Update total_update() const;

  const Layout& layout_;
  std::vector<double> nodes_;
  bool explicit_stage_;
  bool has_slope_;
  double slope_rounding_;
  Work& work_;
  DecoupledSolver decoupled_;
  SweepShift shift_;
  std::complex<double> kappa_ = 0;
  Mixer inverse_;   ///< A⁻¹ [I | a0]
  Mixer coupling_;  ///< B

  const Fields* u_ = nullptr;
  const Fields* linear_ = nullptr;  ///< L u
  StepTerms terms_;
  double t_ = 0;
  double h_ = 0;
  double state_norm_ = 0;
  double linear_norm_ = 0;

  Fields own_linear_;
  Fields start_slope_;
  Fields stages_;
  Fields residual_;
  std::vector<Update>
      updates_;  ///< by tile, so that their sum does not depend on the order of work
};

}  // namespace ahat::detail
