#include "implicit/fixed_point.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"

namespace ahat::detail {
namespace {

/// Calls use(at, p, w) for each Pack and part p of w = g − κ z, and adds up what it returns.
template <class Use>
double without_mean(ConstTile g, std::complex<double> kappa, ConstTile z, const Use& use) {
  if (z.parts() == 1) {
    return sum_packs(z.size(),
                     [=](auto at) { return use(at, 0, at(g.re) - kappa.real() * at(z.re)); });
  }
  return sum_packs(z.size(), [=]<int lanes>(At<lanes> at) {
    using Lanes = ComplexPack<lanes>;
    const Lanes w = multiply_add(-kappa, Lanes::load(z.re, z.im, at.offset),
                                 Lanes::load(g.re, g.im, at.offset));
    return use(at, 0, w.re) + use(at, 1, w.im);
  });
}

/// The relative residuals of an iteration so far, and what they predict.
class ResidualHistory {
 public:
  void record(double residual) { residuals_[count_++] = residual; }

  /// Needs two residuals.
  double forecast() const { return last(0) == 0 ? 0 : last(0) * std::min(last(0) / last(1), 1.0); }

  /// Whether the last so many iterations have contracted too slowly.
  bool stalls(int iterations) const {
    return count_ > iterations &&
           last(0) > std::pow(SolveConstants::slowest_rate, iterations) * last(iterations);
  }

 private:
  double last(int back) const { return residuals_[count_ - 1 - back]; }

  std::array<double, SolveConstants::fixed_point_cap> residuals_;
  int count_ = 0;
};

}  // namespace

FixedPoint::FixedPoint(const Model& model, StageEquations& equations, int stages, Work& work)
    : layout_(model.layout()),
      equations_(equations),
      work_(work),
      fields_(model.shape().components),
      sums_(layout_.tiles() * fields_),
      residual_(layout_, fields_),
      noise_(model, equations, stages, work),
      held_(model.fields(stages, Use::on_demand)) {}

/// A linear solve errs by a part of what it solves for. Where that is more than the tolerance, the
/// iteration goes as far as that error, and then on by refinement.
Status FixedPoint::solve(Fields& z, std::complex<double> kappa, SolveGoal goal) {
  using Constants = SolveConstants;
  kappa_ = kappa;
  pointwise_ = equations_.is_pointwise();
  DecoupledSolver& solver = equations_.solver();
  solver.factor(equations_.start().h, kappa);
  ResidualHistory history;
  bool refining = false;
  bool is_noisy = false;
  sizes_ = {};
  double solve_error = 0;
  for (int k = 1; k <= Constants::fixed_point_cap; ++k) {
    const bool holds_increments = k == 1 || (may_end_ && pointwise_);
    const bool had_stalled = history.stalls(1);
    const double nearly_enough =
        Constants::last_iteration_margin * std::max(goal.tolerance, solve_error);
    const bool near_end =
        k <= 2 ? last_iterations_ <= k + 1 : history.forecast() <= nearly_enough || had_stalled;
    may_end_ = refining || !pointwise_ || (near_end && k >= goal.least_iterations);
    const bool is_whole_solve = !refining && !equations_.traits().depends_on_state;
    solver.set_tolerance(is_whole_solve ? goal.tolerance / 2 : Constants::inner_tolerance);
    refining ? refine(z) : substitute(z, k == 1, holds_increments);
    solver.set_tolerance(Constants::inner_tolerance);
    if (std::isinf(solver.iteration_error())) break;

    const Progress now = progress(refining);
    if (!now.is_finite) return Status::not_finite;
    history.record(now.residual);
    solve_error = now.solve_error;

    if (may_end_) {
      const double rounding = Constants::rounding_units * (equations_.rounding() + solve_error);
      const auto is_settled = [&](double error) {
        return error <= std::max(goal.tolerance, solve_error) ||
               (history.stalls(1) && error <= rounding);
      };
      double error = relative_error(z);
      is_noisy = is_noisy || (equations_.is_coupled() && had_stalled && !is_settled(error));
      if (is_noisy) {
        sizes_.least = noise_.least_sizes(
            z, std::max(goal.tolerance, rounding),
            [&](std::size_t, Tile change) { scale(equations_.effective_step(), change); });
        error = relative_error(z);
      }
      const bool settled = is_settled(error);
      if (settled && solve_error <= goal.tolerance && (k >= goal.least_iterations || error == 0)) {
        error_ = error + solve_error;
        last_iterations_ = k;
        return Status::ok;
      }
      refining = refining || (settled && solve_error > goal.tolerance);
    }
    if (k > Constants::rate_window + z.count() && history.stalls(Constants::rate_window)) break;
  }
  return Status::not_converged;
}

/// One of several fields may be about to appear, and until then its residual is its size.
FixedPoint::Progress FixedPoint::progress(bool refining) {
  const double least =
      fields_ > 1 ? SolveConstants::least_size : std::numeric_limits<double>::min();
  Progress worst;
  for (int c = 0; c < fields_; ++c) {
    const auto total = [&](double Sums::*sum) {
      return layout_.sum([&](std::size_t tile) { return sums_[tile * fields_ + c].*sum; });
    };
    const double solution = total(&Sums::solution);
    const double residual = equations_.effective_step() * total(&Sums::residual);
    worst.is_finite = worst.is_finite && std::isfinite(solution + residual);
    if (!refining) sizes_.l1[c] = std::max(equations_.state_size(c) + solution, least);
    sizes_.grows = sizes_.grows || solution > equations_.state_size(c);
    const double size = std::max({sizes_.l1[c], std::sqrt(equations_.points()) * sizes_.least[c],
                                  fields_ > 1 ? residual : 0});
    worst.residual = std::max(worst.residual, residual / size);
    const DecoupledSolver& solver = equations_.solver();
    const double solve_error =
        solver.error() * (solution + (refining ? 0 : equations_.linear_size(c))) +
        solver.iteration_error() * solution;
    worst.solve_error = std::max(worst.solve_error, solve_error / size);
  }
  return worst;
}

double FixedPoint::relative_error(const Fields& z) {
  if (sizes_.l2[0] == 0 || (fields_ > 1 && sizes_.grows)) {
    sizes_.l2 = sizes_.grows ? equations_.sizes(z) : equations_.sizes();
  }
  const PerField residuals = residual_.total();
  double worst = 0;
  for (int c = 0; c < fields_; ++c) {
    const double size =
        std::max({sizes_.l2[c], sizes_.least[c], fields_ > 1 ? SolveConstants::least_size : 0});
    if (residuals[c] > 0)
      worst = std::max(worst, equations_.effective_step() * residuals[c] / size);
  }
  return worst;
}

template <class Term>
void FixedPoint::add_up(std::size_t tile, double Sums::*sum, int stages, const Term& term) {
  for (int c = 0; c < fields_; ++c) {
    double total = 0;
    for (int i = 0; i < (fields_ > 1 ? stages : 1); ++i) {
      total += term([&](const auto& x) { return fields_ > 1 ? x.component(i, c) : x; });
    }
    sums_[tile * fields_ + c].*sum = total;
  }
}

void FixedPoint::measure_solution(std::size_t tile, ConstTile x) {
  add_up(tile, &Sums::solution, x.count, [&](const auto& part) { return norm1(part(x)); });
}

void FixedPoint::substitute(Fields& z, bool first, bool holds_increments) {
  const int m = z.count();
  const bool explicit_stage = equations_.has_explicit_stage();
  const Fields& linear = *equations_.start().linear;
  TermEvaluator& term = *equations_.terms().stages;
  Fields& held = pointwise_ ? z : held_;
  if (first) term.prepare(equations_.state(), &z);
  equations_.solver().solve(
      explicit_stage ? 2 : 1,
      [&](std::size_t tile, Tile rhs) {
        const Tile w = rhs.fields(0, m);
        holds_increments ? hold(tile, z[tile], w, held[tile]) : copy(held[tile], w);
        term.add_source(tile, w);
        copy(linear[tile], rhs.field(m));
        if (explicit_stage) copy(equations_.start_rhs()[tile], rhs.field(m + 1));
      },
      [&](std::size_t tile, Tile next) {
        if (first || (may_end_ && fields_ > 1)) measure_solution(tile, next);
        if (!may_end_) return advance(tile, next, z[tile]);
        if (pointwise_) measure(tile, next, z[tile]);
        copy(next, z[tile]);
      });
  finish_whole_fields(z);
  work_.evaluations += holds_increments ? 2 * m : m;
}

void FixedPoint::refine(Fields& z) {
  const Fields& residual = equations_.residual(z);
  equations_.solver().solve(
      0, [&](std::size_t tile, Tile rhs) { copy(residual[tile], rhs); },
      [&](std::size_t tile, Tile correction) {
        Scratch scratch;
        const Tile old_w = pointwise_ ? scratch.tile(z.shape(), z.count()) : held_[tile];
        hold(tile, z[tile], old_w, old_w);
        measure_solution(tile, correction);
        add(1, correction, z[tile]);
        if (pointwise_) measure(tile, z[tile], old_w);
      });
  finish_whole_fields(z);
  work_.evaluations += 2 * z.count();
}

void FixedPoint::evaluate(std::size_t tile, ConstTile z, Tile g) const {
  if (!equations_.traits().depends_on_state) return clear(g);
  equations_.terms().stages->evaluate(tile, equations_.state()[tile], z, g);
  layout_.clear_padding(tile, g);
}

/// Writes W(z) to two places.
void FixedPoint::hold(std::size_t tile, ConstTile z, Tile w, Tile held) const {
  evaluate(tile, z, w);
  without_mean(w, kappa_, z, [=](auto at, int p, auto value) {
    return at(w.part(p)) = at(held.part(p)) = value;
  });
}

/// Replaces the old W by that of the new increments.
void FixedPoint::advance(std::size_t tile, ConstTile next, Tile w) {
  Scratch scratch;
  const Tile g = scratch.like(next);
  evaluate(tile, next, g);
  add_up(tile, &Sums::residual, next.count, [&](const auto& part) {
    return without_mean(part(g), kappa_, part(next), [w = part(w)](auto at, int p, auto value) {
      const auto residual = value - at(w.part(p));
      at(w.part(p)) = value;
      return magnitude(residual);
    });
  });
}

/// The same, and finds the l2 norm of the residual too.
void FixedPoint::measure(std::size_t tile, ConstTile next, Tile w) {
  Scratch scratch;
  const Tile r = scratch.like(next);
  evaluate(tile, next, r);
  add_up(tile, &Sums::residual, next.count, [&](const auto& part) {
    return without_mean(part(r), kappa_, part(next),
                        [r = part(r), w = part(w)](auto at, int p, auto value) {
                          at(r.part(p)) = value - at(w.part(p));
                          at(w.part(p)) = value;
                          return magnitude(at(r.part(p)));
                        });
  });
  residual_.set(tile, r);
}

void FixedPoint::finish_whole_fields(const Fields& z) {
  if (pointwise_) return;
  equations_.terms().stages->prepare(equations_.state(), &z);
  layout_.for_each_tile([&](std::size_t tile) { measure(tile, z[tile], held_[tile]); });
}

void FixedPoint::serialize(Archive& archive, const std::string& prefix) {
  archive.integer(prefix + "fixed_point_iterations", last_iterations_);
}

}  // namespace ahat::detail
