#include "implicit/stage_solver.hpp"

#include <algorithm>
#include <cmath>

#include "implicit/constants.hpp"

namespace ahat::detail {

StageSolver::StageSolver(const Model& model, StageEquations& equations, int stages, Work& work)
    : layout_(model.layout()),
      equations_(equations),
      shift_finder_(layout_),
      growth_(model, equations),
      fixed_point_(model, equations, stages, work),
      newton_(model, equations, growth_, stages, work) {}

Status StageSolver::solve(Fields& z, SolveGoal goal) {
  error_ = 0;
  if (z.count() == 0) return Status::ok;
  goal.tolerance = std::max(goal.tolerance, epsilon);

  // The equations of a linearly implicit step are linear, so their one root cannot be improved on.
  if (const Fields* gamma = equations_.terms().gamma) {
    const double pole = 1 / equations_.reach();
    if (growth_.may_exceed(*gamma, pole) && growth_.of(*gamma) > pole) return Status::false_root;
    if (equations_.solve_directly(z)) return Status::ok;
  }

  if (suits_fixed_point()) {
    const Status status = fixed_point_.solve(z, shift_.kappa, goal);
    stiff_ = status != Status::ok || equations_.crosses_a_pole(z);
    error_ = fixed_point_.error();
    if (!stiff_ || !equations_.traits().has_slope) return status;
    layout_.clear(z);
  } else if (equations_.crosses_a_pole(z)) {
    layout_.clear(z);
  }

  stiff_ = true;
  Status status = goal.patient ? newton_.solve_by_continuation(z, goal) : newton_.solve(z, goal);
  if (status == Status::not_finite && !goal.patient) {  // The guess may lie outside G's domain.
    layout_.clear(z);
    status = newton_.solve(z, goal);
  }
  error_ = newton_.error();
  return status;
}

/// While fixed-point iteration works, κ changes only with h, and so never costs a factorisation.
bool StageSolver::suits_fixed_point() {
  if (!equations_.traits().has_slope) return true;
  if (shift_step_ != equations_.start().h || stiff_) find_shift();
  return shift_.stiffness <
         (stiff_ ? SolveConstants::return_stiffness : SolveConstants::fixed_point_stiffness);
}

void StageSolver::find_shift() {
  shift_ = shift_finder_.find(equations_);
  shift_step_ = equations_.start().h;
}

double StageSolver::economical_step(double natural) {
  using Constants = SolveConstants;
  if (!equations_.traits().has_slope || equations_.terms().direct != nullptr) return HUGE_VAL;
  if (shift_step_ != equations_.start().h) find_shift();
  const double longest = shift_step_ * Constants::economical_stiffness / shift_.stiffness;
  const double cost = equations_.solver().has_direct_solver() ? Constants::direct_newton_cost
                      : equations_.traits().oscillates        ? Constants::wave_newton_cost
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

void StageSolver::exchange(Archive& archive, const std::string& prefix) {
  archive.complex(prefix + "shift", shift_.kappa);
  archive.number(prefix + "shift_step", shift_step_);
  archive.number(prefix + "shift_stiffness", shift_.stiffness);
  archive.number(prefix + "shift_growth", shift_.growth);
  archive.integer(prefix + "stiff", stiff_);
  fixed_point_.exchange(archive, prefix);
  newton_.system().exchange(archive, prefix);
}

}  // namespace ahat::detail
