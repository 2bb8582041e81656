#include "stage_solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "epsilon.hpp"

namespace ahat::detail {
namespace {

/// The sizes of an iteration's changes, and what they say about its error.
class Contraction {
 public:
  explicit Contraction(double expected_rate) : rate_(expected_rate), last_ratio_(expected_rate) {}

  void record(double change) {
    std::shift_right(changes_.begin(), changes_.end(), 1);
    changes_[0] = change;
    least_ = std::min(least_, change);
    if (++count_ == 1) return;
    // The ratios swing when the iteration has complex eigenvalues; the larger of two is safe.
    const double ratio = change / changes_[1];
    rate_ = std::max(ratio, last_ratio_);
    last_ratio_ = ratio;
  }

  /// Over the last few changes but the first, which is mostly what one sweep removes for good.
  std::optional<double> mean_rate() const {
    const int span = std::min(count_ - 1, static_cast<int>(changes_.size())) - 1;
    if (span <= 0) return {};
    return std::pow(changes_[0] / changes_[span], 1.0 / span);
  }

  /// The sum of the changes still to come. One change alone shows no rate, so none is trusted.
  double error() const {
    if (changes_[0] == 0 || count_ == 1) return changes_[0];
    return rate_ < 1 ? changes_[0] * rate_ / (1 - rate_) : INFINITY;
  }

  double likely_error() const { return count_ == 1 ? rate_ * changes_[0] : error(); }

  bool paused() const { return count_ > 1 && last_ratio_ > 0.8; }

  /// Changes may grow for a while, as the terms of an exponential series do, but not far or long.
  bool stalled() const {
    if (changes_[0] > 30 * least_) return true;
    return count_ >= 8 && changes_[0] > 0.4 * changes_.back();
  }

 private:
  std::array<double, 5> changes_{};  // the newest first
  int count_ = 0;
  double least_ = INFINITY;
  double rate_;
  double last_ratio_;
};

}  // namespace

std::optional<Failure> StageSolver::solve(StageEquations& equations, Fields& z, SolveGoal goal) {
  error_ = 0;
  if (z.count() == 0) return {};
  if (equations.passes_a_pole()) return Failure::solver_failed;
  if (equations.solve_directly(z)) return {};
  const double tolerance = std::max(goal.tolerance, epsilon / 2);
  if (goal.effort == Effort::sweeps || stiffness_ * equations.step() < 2) {
    if (sweep_to(equations, z, tolerance)) return {};
    if (goal.effort == Effort::sweeps) return Failure::solver_failed;
    layout_.clear(z);
  }
  error_ = 0;
  const auto failure = goal.effort == Effort::newton ? newton_.iterate(equations, z, tolerance)
                                                     : newton_.follow(equations, z, tolerance);
  if (!failure) stiffness_ = equations.decoupled().radius() * newton_.largest_derivative();
  return failure;
}

bool StageSolver::sweep_to(StageEquations& equations, Fields& z, double tolerance) {
  const auto size = [&](Update update) { return equations.state_size() + update.size; };
  const auto sweep = [&] { return equations.sweep(z); };
  const auto enough_sweeps = [&](Update update) {
    const double noise = equations.sweep_error(update.size);
    const double error = equations.has_slope() ? std::max(tolerance * size(update), noise)
                                               : std::numeric_limits<double>::max();
    return Enough{error, 100 * (noise + equations.rounding() * size(update))};
  };
  const auto correct = [&] { return equations.correct(z); };
  const auto enough_corrections = [&](Update update) {
    return Enough{std::max(tolerance, 2 * epsilon) * size(update),
                  200 * equations.rounding() * size(update)};
  };

  const auto swept = iterate(equations, sweep, enough_sweeps);
  if (!swept) return false;
  return equations.sweep_error(swept->size) <= tolerance * size(*swept) ||
         iterate(equations, correct, enough_corrections);
}

std::optional<Update> StageSolver::iterate(const StageEquations& equations,
                                           FunctionRef<Update()> improve,
                                           FunctionRef<Enough(Update)> enough) {
  const double h = equations.step();
  Contraction contraction(stiffness_ > 0 ? std::min(stiffness_ * h, 0.5) : 0.5);
  while (true) {
    const Update update = improve();
    if (!std::isfinite(update.change + update.size)) return {};
    const auto [error, rounding] = enough(update);
    contraction.record(update.change);
    if (const auto rate = contraction.mean_rate(); rate && update.change > rounding) {
      stiffness_ = *rate / h;
    }
    error_ = equations.has_slope()
                 ? contraction.likely_error() / (equations.state_size() + update.size)
                 : 0;
    if (contraction.error() <= error) return update;
    if (contraction.paused() && update.change <= rounding) return update;
    if (contraction.stalled()) return {};
  }
}

}  // namespace ahat::detail
