#include "tolerances/fixed_steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

namespace ahat::benchmarks {

Run FixedStepSearch::run(std::int64_t steps, double solve_tolerance) const {
  Run result{method, solve_tolerance};
  result.overrides.push_back(fmt::format("time.steps={}", steps));
  result.overrides.push_back(fmt::format("method.solve_tolerance={:.1e}", solve_tolerance));
  result.lap = track.run_ahat(file, result.overrides);
  return result;
}

std::optional<Run> FixedStepSearch::fewest_steps(std::int64_t guess) const {
  const std::int64_t limit = 8 * guess;
  std::int64_t too_few = 0;
  std::int64_t enough = limit;
  std::optional<Run> best;
  for (std::int64_t steps = guess;;) {
    Run trial = run(steps, 0);
    const double stretch = std::min(2.0, std::pow(trial.lap.error / target, 1.0 / order));
    if (trial.lap.error <= target) {
      enough = steps;
      best = std::move(trial);
    } else {
      too_few = steps;
    }
    const std::int64_t grain = std::max<std::int64_t>(1, steps / 33);
    if (enough - too_few <= grain) return best;
    // Where the order says that the target lies, but well inside the bracket.
    const std::int64_t margin = std::max(grain, best ? (enough - too_few) / 16 : too_few / 16);
    const auto predicted = std::lround(std::ceil(stretch * static_cast<double>(steps)));
    steps = std::max(too_few + 1, std::min(std::max(predicted, too_few + margin), enough - margin));
  }
}

Run FixedStepSearch::fewest_sweeps(const Run& converged) const {
  const std::int64_t steps = converged.lap.steps;
  Run best = converged;
  for (const double share : {10.0, 3.0, 1.0, 0.3, 0.1, 0.03}) {
    const double solve_tolerance = share * target / static_cast<double>(steps);
    Run trial = run(steps, solve_tolerance);
    const bool tight_enough = trial.lap.error <= target;
    if (!tight_enough && trial.lap.error < 2 * target) {
      trial = run(steps + 1 + steps / 20, solve_tolerance);
    }
    if (trial.lap.error <= target && trial.lap.sweeps < best.lap.sweeps) best = std::move(trial);
    if (tight_enough) break;
  }
  return best;
}

}  // namespace ahat::benchmarks
