#include "stage_solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace ahat::detail {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();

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

  double rate() const { return rate_; }

  /// The sum of the changes still to come. One change alone shows no rate, so none is trusted.
  double error() const {
    if (changes_[0] == 0 || count_ == 1) return changes_[0];
    return rate_ < 1 ? changes_[0] * rate_ / (1 - rate_) : INFINITY;
  }

  bool paused() const { return count_ > 1 && last_ratio_ > 0.8; }

  /// Changes may grow for a while, as the terms of an exponential series do, but not far or long.
  bool stalled() const {
    if (!std::isfinite(changes_[0]) || changes_[0] > 30 * least_) return true;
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

std::optional<Failure> StageSolver::solve(StageEquations& equations, Fields& z, double tolerance) {
  if (z.count() == 0) return {};
  tolerance = std::max(tolerance, epsilon / 2);
  const auto size = [&](Update update) { return equations.state_size() + update.size; };

  const auto sweep = [&] { return equations.sweep(z); };
  const auto sweep_goal = [&](Update update) {
    const double noise = equations.sweep_error(update.size);
    const double error = equations.has_slope() ? std::max(tolerance * size(update), noise)
                                               : std::numeric_limits<double>::max();
    return Goal{error, 100 * (noise + epsilon * size(update))};
  };
  const auto correct = [&] { return equations.correct(z); };
  const auto correct_goal = [&](Update update) {
    return Goal{std::max(tolerance, 2 * epsilon) * size(update), 200 * epsilon * size(update)};
  };

  if (const auto swept = iterate(sweep, sweep_goal)) {
    if (equations.sweep_error(swept->size) <= tolerance * size(*swept)) return {};
    if (iterate(correct, correct_goal)) return {};
  }
  return newton_.solve(equations, z, tolerance);
}

std::optional<Update> StageSolver::iterate(FunctionRef<Update()> improve,
                                           FunctionRef<Goal(Update)> goal_of) {
  Contraction contraction(rate_);
  while (true) {
    const Update update = improve();
    const Goal goal = goal_of(update);
    contraction.record(update.change);
    if (!std::isfinite(update.change + update.size)) return {};
    if (update.change > goal.rounding) rate_ = std::min(contraction.rate(), 0.5);
    if (contraction.error() <= goal.error) return update;
    if (contraction.paused() && update.change <= goal.rounding) return update;
    if (contraction.stalled()) return {};
  }
}

}  // namespace ahat::detail
