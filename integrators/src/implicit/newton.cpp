#include "implicit/newton.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "implicit/constants.hpp"
#include "implicit/tangent_check.hpp"

namespace ahat::detail {

Newton::Newton(const Model& model, StageEquations& equations, GrowthRate& growth, int stages,
               Work& work)
    : layout_(model.layout()),
      equations_(equations),
      growth_(growth),
      work_(work),
      system_(model, equations, stages, work),
      correction_(model.fields(stages, Use::on_demand)),
      reached_(model.fields(stages, Use::on_demand)),
      bound_(layout_) {}

/// Near the root the residual is carried from one iterate to the next, since a product with L would
/// fill it with noise. It then lacks the errors of the linear solves, which are counted apart.
Status Newton::solve(Fields& z, SolveGoal goal, double fraction) {
  using Constants = SolveConstants;
  system_.set_fraction(fraction);
  system_.preconditioner().renew_budget();
  Fields& residual = system_.linearise(z);
  double error = system_.norm(residual);
  double size = equations_.size(z);
  double change = HUGE_VAL;
  double solve_error = 0;
  bool must_contract = false;
  for (int k = 0;
       k < (goal.is_step_fixed ? Constants::fixed_step_newton_cap : Constants::newton_cap); ++k) {
    if (!std::isfinite(error)) return Status::not_finite;
    ++work_.newton_steps;
    must_contract = must_contract || may_have_other_roots();
    const double linear_goal = std::max(Constants::forcing * error, goal.tolerance * size / 2);
    const int least_iterations = k == 0 ? goal.least_iterations : 1;
    const Status linear = system_.solve(residual, correction_, linear_goal, least_iterations);
    if (linear != Status::ok) return linear;

    const bool limited = limit_correction(z);
    layout_.add(1, correction_, z);
    const double last_change = std::exchange(change, layout_.norm2(correction_));
    size = equations_.size(z);
    solve_error += equations_.solver().error() * change;
    if (limited || change > Constants::large_correction * size ||
        solve_error > goal.tolerance * size) {
      system_.linearise(z);
      solve_error = 0;
    } else {
      system_.linearise_after(correction_, z, residual);
    }

    const double last_error = std::exchange(error, system_.norm(residual));
    const double noise = Constants::noise_level * size;
    const bool in_noise = error > last_error / 2 && change > last_change / 2;
    const double enough = std::max(goal.tolerance * size, in_noise ? noise : 0);
    if (error <= enough && bound_error(z, residual) <= 2 * enough) {
      error_ = size > 0 ? (error + solve_error) / size : 0;
      return goal.is_step_fixed && is_beyond_a_pole() ? Status::false_root : Status::ok;
    }
    if (must_contract && change > std::max(Constants::newton_contraction * last_change, noise))
      break;
  }
  return Status::not_converged;
}

Status Newton::solve_by_continuation(Fields& z, SolveGoal goal) {
  const SolveGoal intermediate{.tolerance = SolveConstants::continuation_tolerance,
                               .is_step_fixed = true};
  double reached = 0;
  double fraction = 1;
  Status failure = Status::not_converged;
  for (int attempt = 0; attempt < SolveConstants::continuation_cap; ++attempt) {
    reached > 0 ? layout_.copy(reached_, z) : layout_.clear(z);
    const Status status = solve(z, fraction == 1 ? goal : intermediate, fraction);
    if (status == Status::ok && fraction == 1) return status;
    if (status == Status::ok) {  // The stride grows on a logarithmic scale, and is halved on it.
      const double stride = reached > 0 ? std::pow(fraction / reached, 1.5) : 4;
      layout_.copy(z, reached_);
      reached = fraction;
      fraction = std::min(1.0, stride * reached);
    } else {
      if (failure != Status::false_root) failure = status;
      fraction = reached > 0 ? std::sqrt(reached * fraction) : fraction / 8;
      if (fraction < 1.01 * reached || fraction < epsilon) break;  // the root turns back here
    }
  }
  return failure;
}

bool Newton::limit_correction(const Fields& z) {
  return z.shape() == real_scalar && 0 < layout_.sum([&](std::size_t tile) {
    const TangentCheck check(layout_, equations_, system_, z, tile);
    return check.limit(correction_[tile]) ? 1.0 : 0.0;
  });
}

double Newton::bound_error(const Fields& z, const Fields& residual) {
  if (z.shape() != real_scalar) return 0;
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile errors = scratch.tile(real_scalar, z.count());
    TangentCheck(layout_, equations_, system_, z, tile).bound_errors(residual[tile], errors);
    bound_.set(tile, errors);
  });
  return bound_.total();
}

bool Newton::may_have_other_roots() const {
  return correction_.shape() != real_scalar ||
         growth_.may_exceed(system_.jacobian(),
                            SolveConstants::monotone_growth / system_.effective_step());
}

bool Newton::is_beyond_a_pole() {
  const double pole = 1 / system_.effective_step();
  return growth_.may_exceed(system_.jacobian(), pole) && growth_.of(system_.jacobian()) > pole;
}

}  // namespace ahat::detail
