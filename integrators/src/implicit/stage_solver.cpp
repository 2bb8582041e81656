#include "implicit/stage_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "implicit/constants.hpp"

namespace ahat::detail {

StageSolver::StageSolver(const Model& model, StageEquations& equations, int stages, Work& work)
    : layout_(model.layout()),
      equations_(equations),
      mean_finder_(model),
      growth_(model, equations),
      fixed_point_(model, equations, stages, work),
      newton_(model, equations, growth_, stages, work) {}

Status StageSolver::solve(Fields& z, SolveGoal goal) {
  error_ = 0;
  if (z.count() == 0) return Status::ok;
  goal.tolerance = std::max(goal.tolerance, epsilon);
  if (newton_.coupled_growth().was_growing()) {
    goal.least_iterations = std::max(goal.least_iterations, SolveConstants::growing_iterations);
  }

  // The equations of a linearly implicit step are linear, so their one root cannot be improved on.
  if (const Fields* gamma = equations_.terms().gamma;
      gamma != nullptr && !equations_.is_coupled()) {
    const double pole = 1 / equations_.effective_step();
    if (growth_.may_exceed(*gamma, pole) && growth_.of(*gamma) > pole) return Status::false_root;
    if (equations_.solve_directly(z)) return Status::ok;
  }

  if (suits_fixed_point()) {
    const Status status = fixed_point_.solve(z, mean_.kappa, goal);
    stiff_ = status != Status::ok || equations_.crosses_a_pole(z);
    error_ = fixed_point_.error();
    if (!stiff_ || !equations_.traits().depends_on_state) return status;
    if (!equations_.is_pointwise()) find_mean_jacobian();
    layout_.clear(z);
  } else if (equations_.crosses_a_pole(z)) {
    layout_.clear(z);
  }

  stiff_ = true;
  Status status =
      goal.is_step_fixed ? newton_.solve_by_continuation(z, goal) : newton_.solve(z, goal);
  if (status == Status::not_finite &&
      !goal.is_step_fixed) {  // The guess may lie outside G's domain.
    layout_.clear(z);
    status = newton_.solve(z, goal);
  }
  error_ = newton_.error();
  return status;
}

/// While fixed-point iteration works, κ changes only with h, and so never costs a factorisation.
bool StageSolver::suits_fixed_point() {
  if (!equations_.traits().depends_on_state) return true;
  if (mean_step_ != equations_.start().h || stiff_) find_mean_jacobian();
  return contraction_rate() <
         (stiff_ ? SolveConstants::return_contraction : SolveConstants::fixed_point_contraction);
}

/// The rate of what is not pointwise costs solves, and with them Newton's factors. So while it is
/// far too high, it is measured again only for a new step size.
void StageSolver::find_mean_jacobian() {
  constexpr double too_high = SolveConstants::fixed_point_contraction;
  mean_ = mean_finder_.find(equations_);
  const bool is_new_step = std::exchange(mean_step_, equations_.start().h) != equations_.start().h;
  NonlocalPart& nonlocal = newton_.system().nonlocal_part();
  if (equations_.is_pointwise()) {
    nonlocal.forget();
  } else if (is_new_step || nonlocal.strength().contraction_rate < too_high) {
    nonlocal.measure(mean_.kappa, mean_.contraction_rate < too_high);
  }
}

double StageSolver::contraction_rate() const {
  return mean_.contraction_rate + newton_.system().nonlocal_strength().contraction_rate;
}

double StageSolver::fastest_growth(const Fields& z, double limit) {
  if (!equations_.is_coupled()) return growth_.at_start(limit / 2);
  if (z.parts() == 2 || z.count() == 0 || !equations_.traits().depends_on_state) return 0;
  return newton_.coupled_growth().of(z, limit, stiff_);
}

double StageSolver::economical_step(double natural) {
  using Constants = SolveConstants;
  if (!equations_.traits().depends_on_state || equations_.terms().direct != nullptr)
    return HUGE_VAL;
  if (mean_step_ != equations_.start().h) find_mean_jacobian();
  const double longest = mean_step_ * Constants::economical_contraction / contraction_rate();
  const bool is_hard = equations_.traits().oscillates || equations_.state().shape().components > 1;
  const double cost = equations_.solver().has_direct_solver() ? Constants::direct_newton_cost
                      : is_hard                               ? Constants::hard_newton_cost
                                                              : Constants::krylov_newton_cost;
  return natural < cost * longest ? longest : HUGE_VAL;
}

void StageSolver::precondition(TileVisitor fill, TileVisitor take) {
  if (!stiff_) return equations_.solver().solve(0, fill, take);
  newton_.system().preconditioner().apply(
      fill, [](std::size_t, ConstTile) {}, take);
}

bool StageSolver::costly_to_factor() const {
  return stiff_ ? newton_.system().preconditioner().costly_to_factor()
                : equations_.solver().costly_to_factor(false);
}

void StageSolver::serialize(Archive& archive, const std::string& prefix) {
  archive.complex(prefix + "shift", mean_.kappa);
  archive.number(prefix + "shift_step", mean_step_);
  archive.number(prefix + "shift_stiffness", mean_.contraction_rate);
  archive.number(prefix + "shift_growth", mean_.growth);
  archive.integer(prefix + "stiff", stiff_);
  fixed_point_.serialize(archive, prefix);
  newton_.system().serialize(archive, prefix);
  newton_.coupled_growth().serialize(archive, prefix);
}

}  // namespace ahat::detail
