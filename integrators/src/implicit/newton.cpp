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
      coupled_growth_(model, equations, system_, stages),
      noise_(model, equations, stages, work),
      correction_(model.fields(stages, Use::on_demand)),
      reached_(model.fields(stages, Use::on_demand)),
      bound_(layout_, model.shape().components) {}

/// Near the root the residual is carried from one iterate to the next, since a product with L would
/// fill it with noise. It then lacks the errors of the linear solves, which are counted apart.
Status Newton::solve(Fields& z, SolveGoal goal, double fraction) {
  using Constants = SolveConstants;
  system_.set_fraction(fraction);
  system_.preconditioner().renew_budget();
  NewtonNorm& norm = system_.norm();
  Fields& residual = system_.linearise(z);
  norm.set_floors({});
  norm.resize(z);
  double error = norm.weigh(residual);
  NewtonNorm::Length change{HUGE_VAL, HUGE_VAL};
  double solve_error = 0;
  bool must_contract = false;
  bool is_noisy = false;
  // Fields that start at 0 may appear one by one.
  const int cap = (goal.is_step_fixed ? Constants::fixed_step_newton_cap : Constants::newton_cap) +
                  z.shape().components - 1;
  for (int k = 0; k < cap; ++k) {
    if (!std::isfinite(error)) return Status::not_finite;
    ++work_.newton_steps;
    must_contract = must_contract || may_have_other_roots();
    const double linear_goal =
        std::max(Constants::forcing * error, goal.tolerance * norm.size() / 2);
    const int least_iterations = k == 0 ? goal.least_iterations : 1;
    const Status linear = system_.solve(residual, correction_, linear_goal, least_iterations);
    if (linear != Status::ok) return linear;
    const DecoupledSolver& solver = equations_.solver();
    if (std::isinf(solver.iteration_error())) break;

    const bool limited = limit_correction(z);
    layout_.add(1, correction_, z);
    norm.resize(z);
    const NewtonNorm::Length last_change = std::exchange(change, norm.of_correction(correction_));
    solve_error += (solver.error() + solver.iteration_error()) * change.all;
    if (limited || change.all > Constants::large_correction * norm.size() ||
        solve_error > goal.tolerance * norm.size()) {
      system_.linearise(z);
      solve_error = 0;
    } else {
      system_.linearise_after(correction_, z, residual);
    }

    const double last_error = std::exchange(error, norm.weigh(residual));
    const bool is_slow = error > Constants::newton_contraction * last_error ||
                         change.all > Constants::newton_contraction * last_change.all;
    is_noisy = is_noisy || (equations_.is_coupled() && is_slow);
    if (is_noisy) {
      allow_for_noise(z, goal);
      error = norm.weigh(residual);
      change = norm.of_correction(correction_);
    }

    const double size = norm.size();
    const double noise = Constants::noise_level * size;
    const bool in_noise = error > last_error / 2 && change.all > last_change.all / 2;
    const double enough = std::max(goal.tolerance * size, in_noise ? noise : 0);
    if (error <= enough && bound_error(z, residual) <= 2 * enough) {
      error_ = size > 0 ? (error + solve_error) / size : 0;
      return is_false_root(z, goal) ? Status::false_root : Status::ok;
    }
    if (must_contract &&
        change.established > std::max(Constants::newton_contraction * last_change.all, noise))
      break;
  }
  return Status::not_converged;
}

void Newton::allow_for_noise(const Fields& z, SolveGoal goal) {
  NewtonNorm& norm = system_.norm();
  norm.set_floors(noise_.least_sizes(
      z, std::max(goal.tolerance, SolveConstants::noise_level),
      [&](std::size_t tile, Tile change) { norm.to_errors(tile, change, change); }));
  norm.resize(z);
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
  const int fields = z.shape().components;
  if (z.parts() == 2 || (fields > 1 && equations_.is_linear())) return false;
  return 0 < layout_.sum([&](std::size_t tile) {
    double limited = 0;
    for (int c = 0; c < fields; ++c) {
      Scratch scratch;
      const Tile own = scratch.tile(real_scalar, z.count());
      for (int i = 0; i < own.count; ++i) copy(correction_[tile].component(i, c), own.field(i));
      if (!TangentCheck(layout_, equations_, system_, z, tile, c).limit(own)) continue;
      for (int i = 0; i < own.count; ++i) copy(own.field(i), correction_[tile].component(i, c));
      ++limited;
    }
    return limited;
  });
}

/// The bound for one of several fields ignores how the others hold it, so it serves only where the
/// tangent may mislead.
double Newton::bound_error(const Fields& z, const Fields& residual) {
  const int fields = z.shape().components;
  const bool may_mislead = equations_.traits().may_be_sharp || equations_.traits().may_have_poles;
  if (z.parts() == 2 || (fields > 1 && (equations_.is_linear() || !may_mislead))) return 0;
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile errors = scratch.like(z[tile]);
    const Tile own = scratch.tile(real_scalar, z.count());
    for (int c = 0; c < fields; ++c) {
      TangentCheck(layout_, equations_, system_, z, tile, c)
          .bound_errors(planes_of(c, residual[tile], scratch), own);
      for (int i = 0; i < own.count; ++i) copy(own.field(i), errors.component(i, c));
    }
    bound_.set(tile, errors);
  });
  return system_.norm().combine(bound_.total());
}

bool Newton::may_have_other_roots() const {
  const double nonlocal = system_.fraction() * system_.nonlocal_strength().contraction_rate;
  return correction_.parts() == 2 || nonlocal > SolveConstants::monotone_growth ||
         system_.norm().largest_growth() >
             SolveConstants::monotone_growth / system_.effective_step();
}

/// Fields that move together can pass a pole of G that neither passes alone. Error control keeps
/// its steps short of the method's pole by itself.
bool Newton::is_false_root(const Fields& z, SolveGoal goal) {
  if (z.parts() == 2) return false;
  if (z.shape().components > 1 && equations_.crosses_a_pole(z)) return true;
  if (!goal.is_step_fixed) return false;
  const double pole = 1 / system_.effective_step();
  if (equations_.is_coupled()) return coupled_growth_.of(z, pole, true) > pole;
  return growth_.may_exceed(system_.jacobian(), pole) && growth_.of(system_.jacobian()) > pole;
}

}  // namespace ahat::detail
