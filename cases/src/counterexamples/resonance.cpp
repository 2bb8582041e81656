#include <algorithm>
#include <cmath>

#include "ahat/stability.hpp"

#include "counterexamples/experiment.hpp"
#include "counterexamples/test_problem.hpp"

namespace ahat::detail::cases {

Resonances predict_resonances(const Method& method, const TestProblem& test, double least,
                              double greatest) {
  const std::optional<Witness> singular = Stability(method).witness(Notion::isi);
  if (!singular || !singular->z) return {};

  const auto discrete = std::get<DiscreteProblem<Complex>>(discretise(test));
  const double length = 2 * test.half_width;
  const double mean_density = discrete.problem.mass(discrete.initial) / length;

  const auto steps_for = [&](double detuning) {
    std::vector<double> steps;
    for (std::int64_t k = test.points; k >= 1; --k) {
      const double h =
          std::abs(*singular->z) / (test_kinetic * squared_wavenumber(test, k) - detuning);
      if (h >= least && h <= greatest) steps.push_back(h);
    }
    return steps;
  };
  return {steps_for(2 * mean_density), steps_for(mean_density)};
}

std::vector<double> steps_around(const Resonances& resonances, double least, double greatest) {
  constexpr int intervals = 40;
  const double spacing = (greatest - least) / intervals;
  std::vector<double> steps;
  for (int k = 0; k <= intervals; ++k) steps.push_back(least + k * spacing);
  for (const auto* centres : {&resonances.collocation, &resonances.linearly_implicit}) {
    for (const double centre : *centres) {
      for (const double offset : {-0.4, -0.15, -0.05, 0.0, 0.05, 0.15, 0.4}) {
        const double h = centre + offset * spacing;
        if (h > least && h < greatest) steps.push_back(h);
      }
    }
  }
  std::ranges::sort(steps);
  return steps;
}

}  // namespace ahat::detail::cases
