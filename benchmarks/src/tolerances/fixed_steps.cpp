#include "tolerances/fixed_steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

namespace ahat::benchmarks {

Run FixedStepSearch::run(std::int64_t steps, double solve_tolerance) const {
  Run result{method, solve_tolerance};
  result.overrides.push_back(fmt::format("time.steps={}", steps));
  result.overrides.push_back(fmt::format("method.solve_tolerance={:.1e}", solve_tolerance));
  result.lap = track.run_ahat(file, result.overrides);
  return result;
}

bool FixedStepSearch::improves(const Run& trial, const std::optional<Run>& best) const {
  return trial.lap.error <= target && (!best || trial.lap.iterations < best->lap.iterations);
}

std::optional<Run> FixedStepSearch::best_steps(std::int64_t guess, double solve_tolerance) const {
  std::int64_t too_few = 0;
  std::int64_t enough = 8 * guess;
  std::optional<Run> best;
  for (std::int64_t steps = guess;;) {
    Run trial = run(steps, solve_tolerance);
    const double stretch = std::clamp(std::pow(trial.lap.error / target, 1.0 / order), 0.8, 2.0);
    const bool accurate = trial.lap.error <= target;
    if (improves(trial, best)) {
      enough = steps;
      best = std::move(trial);
    } else if (accurate) {
      break;  // longer steps have stopped paying
    } else {
      too_few = steps;
    }
    const std::int64_t grain = std::max<std::int64_t>(1, steps / 33);
    if (enough - too_few <= grain) break;
    // Where the order says that the target lies, but inside the bracket.
    const auto predicted = std::lround(std::ceil(stretch * static_cast<double>(steps)));
    steps = std::max(too_few + 1, std::min(std::max(predicted, too_few + grain), enough - grain));
  }
  while (best && best->lap.steps >= guess) {
    Run trial = run(best->lap.steps + 1 + best->lap.steps / 5, solve_tolerance);
    if (!improves(trial, best)) break;
    best = std::move(trial);
  }
  return best;
}

Run FixedStepSearch::best_solve_tolerance(const Run& converged) const {
  const std::int64_t steps = converged.lap.steps;
  Run best = converged;
  for (const double share : {10.0, 3.0, 1.0, 0.3, 0.1, 0.03}) {
    const double solve_tolerance = share * target / static_cast<double>(steps);
    Run trial = run(steps, solve_tolerance);
    const bool tight_enough = trial.lap.error <= target;
    if (!tight_enough && trial.lap.error < 2 * target) {
      trial = run(steps + 1 + steps / 20, solve_tolerance);
    }
    if (improves(trial, best)) best = std::move(trial);
    if (tight_enough) break;
  }
  if (best.lap.error > target / 2) return best;
  return best_steps(best.lap.steps, best.solve_tolerance).value_or(best);
}

}  // namespace ahat::benchmarks
