#pragma once

#include <complex>
#include <vector>

#include "ahat/detail/model.hpp"
#include "ahat/detail/run_state.hpp"

#include "epsilon.hpp"
#include "field_norms.hpp"
#include "implicit/decoupled_solver.hpp"

namespace ahat::detail {

/// Where a step starts, and how long it is.
struct StepStart {
  const Fields* u = nullptr;
  const Fields* linear = nullptr;  ///< L u
  double t = 0;
  double h = 0;
  TimeWindow window{};

  /// The time at which the data are taken for the fraction c of the step.
  double time(double c) const;
};

/// The terms of a step.
struct StepTerms {
  TermEvaluator* stages = nullptr;  ///< at the nodes other than 0
  TermEvaluator* start = nullptr;   ///< at t_n

  // In a linearly implicit step G is γ_i U_i and the coupling, and the operator may have a direct
  // solver for that.
  const Fields* gamma = nullptr;
  LinearStageSolver* direct = nullptr;
};

/// The equations for the increments Z_i = U_i − u of a step:
///
///     Z = hA F(u + Z) + h a0 F(u),     F(U) = L U + G(U) + f.
///
/// Their *residual* is that of the same equations divided by hA, which has the units of F:
///
///     R(Z) = F(u + Z) + A⁻¹a0 F(u) − B Z,     B = (hA)⁻¹.
class StageEquations {
 public:
  StageEquations(const Model& model, const StageCoefficients& coefficients, LinearSolver choice,
                 Work& work);

  /// The state and the terms must stay as they are until the equations are solved.
  void set_step(const StepStart& start, StepTerms terms);

  /// R(Z), with B for a step of `fraction` times h. The caller may overwrite it.
  Fields& residual(const Fields& z, double fraction = 1);

  /// out = (B − L) x, with the B of the last residual.
  void apply_linear_part(const Fields& x, Fields& out);

  const SmallMatrix& coupling() const { return coupling_; }  ///< that B

  /// Solves for Z at once, if the terms offer a way. False if they do not or it fails.
  bool solve_directly(Fields& z);

  /// Whether G has a pole between u and some stage, so that Z cannot have come from 0.
  bool crosses_a_pole(const Fields& z) const;

  /// Sets `rhs` to F of the given state, at a fraction of the step.
  void evaluate_rhs(const StepStart& state, double fraction, Fields& rhs);

  /// F(u), if the method has an explicit stage.
  const Fields& start_rhs() const { return start_rhs_; }
  bool has_explicit_stage() const { return explicit_stage_; }

  /// For each field, the l2 norm of Z and of u at each stage, against which its errors are
  /// measured.
  PerField sizes(const Fields& z) const;
  PerField sizes() const;  ///< of u alone

  /// The 1-norms of a field of u and of h L u, counted once for each stage.
  double state_size(int field) const {
    return static_cast<double>(nodes_.size()) * state_norms_[field];
  }
  double linear_size(int field) const {
    return static_cast<double>(nodes_.size()) * (start_.h * linear_norms_[field]);
  }

  /// Their number on all ranks.
  double points() const { return static_cast<double>(layout_.local_range().total); }

  /// The mean of a field's |u| over the points.
  double mean_state(int field) const { return state_norms_[field] / points(); }

  /// The relative change of the stages that the rounding of G can cause.
  double rounding() const { return epsilon + start_.h * traits_.rounding; }

  /// h ρ(A): a residual R at a point that is not stiff moves the stages by about this times R.
  double effective_step() const { return start_.h * solver_.radius(); }

  /// Whether the terms of this step are.
  bool is_pointwise() const {
    return traits_.is_pointwise || (terms_.gamma != nullptr && !traits_.has_coupling);
  }
  bool is_linear() const { return terms_.gamma != nullptr || traits_.degree <= 1; }

  /// Whether they tie the unknowns together, within a point or across points.
  bool is_coupled() const { return state().shape().components > 1 || !is_pointwise(); }

  const Model::Traits& traits() const { return traits_; }
  const StepStart& start() const { return start_; }
  const Fields& state() const { return *start_.u; }
  const StepTerms& terms() const { return terms_; }
  DecoupledSolver& solver() { return solver_; }
  const DecoupledSolver& solver() const { return solver_; }

 private:
  PerField norms_of(const Fields& x) const;
  void set_coupling(double fraction);
  void add_forcing(std::size_t tile, Tile rhs) const;

  const Layout& layout_;
  Model::Traits traits_;
  std::vector<double> nodes_;
  bool explicit_stage_;
  Work& work_;
  DecoupledSolver solver_;
  SmallMatrix inverse_;   ///< A⁻¹ [I | a0]
  SmallMatrix coupling_;  ///< B

  StepStart start_;
  StepTerms terms_;
  PerField state_norms_{};
  PerField linear_norms_{};
  mutable FieldNorms norms_;

  Fields start_rhs_;
  Fields residual_;
};

}  // namespace ahat::detail
