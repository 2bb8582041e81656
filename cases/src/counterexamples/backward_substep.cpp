#include <algorithm>
#include <cmath>
#include <limits>

#include "ahat/detail/splitting_evidence.hpp"

#include "counterexamples/experiment.hpp"
#include "counterexamples/test_problem.hpp"

namespace ahat::detail::cases {

PredictedGrowth predict_growth(const SplittingMethod& method, const TestProblem& test, double h) {
  const auto witness = backward_substep(method);
  if (!witness) return {};
  constexpr double rounding = std::numeric_limits<double>::epsilon() / 2;
  PredictedGrowth growth;
  double sum = 0;
  for (std::int64_t k = 1; k <= test.points; ++k) {
    const double decay_rate = test_damping * squared_wavenumber(test, k);
    const double factor = std::exp(-witness->weight * h * decay_rate);
    growth.shortest_wave = std::max(growth.shortest_wave, factor);
    sum += std::pow(rounding * factor, 2);
  }
  growth.first_step = std::sqrt(1 + sum / static_cast<double>(test.points));
  return growth;
}

// The meshes crowd where the growth overtakes rounding. The wave packet has no short waves of its
// own, which would hide that.
Experiment refine_mesh_for_splitting(TestEquation equation) {
  constexpr std::int64_t steps = 20;
  const bool damped = equation == TestEquation::damped_nls;
  const SplittingMethod suspect = splitting_method("yoshida:4");
  const SplittingMethod neighbour = splitting_method("strang");
  Experiment experiment{damped ? "splitting-damped-nls" : "splitting-nls",
                        equation,
                        Varied::points,
                        suspect.name(),
                        neighbour.name(),
                        refusal_of(suspect, equation)};
  const std::vector integrators{integrator_for(suspect, equation),
                                integrator_for(neighbour, equation)};
  for (const std::int64_t points : {1023, 4095, 5119, 5759, 6143, 6655}) {
    const TestProblem test{.equation = equation, .points = points, .packet = true};
    add_trials(experiment, integrators, {.test = test, .steps = {steps}});
    if (damped) experiment.growth.push_back(predict_growth(suspect, test, test_end_time / steps));
  }
  return experiment;
}

}  // namespace ahat::detail::cases
