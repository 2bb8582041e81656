#include "counterexamples/experiment.hpp"

#include <utility>

#include "counterexamples/test_problem.hpp"

namespace ahat::detail::cases {
namespace {

constexpr std::string_view root_seven_nodes = "1/4,1/2-sqrt(7)/14,1/2,1/2+sqrt(7)/14,3/4";

/// An experiment without trials yet, and the four integrators that it compares.
std::pair<Experiment, std::vector<Integrator>> prepare(std::string name, TestEquation equation,
                                                       Varied varied, const Method& suspect) {
  const Method neighbour = gauss(suspect.stages());
  std::vector<Integrator> integrators;
  for (const Method& method : {suspect, neighbour}) {
    for (const bool linearly_implicit : {false, true}) {
      integrators.push_back(integrator_for(method, linearly_implicit, equation));
    }
  }
  return {{std::move(name), equation, varied, suspect.name(), neighbour.name(),
           refusal_of(suspect, equation)},
          integrators};
}

std::string key_of(TestEquation equation) {
  return equation == TestEquation::heat  ? "heat"
         : equation == TestEquation::nls ? "nls"
                                         : "damped-nls";
}

}  // namespace

Experiment refine_mesh(TestEquation equation) {
  auto [experiment, integrators] =
      prepare("mesh-" + key_of(equation), equation, Varied::points, nodes("1/4,1/3"));
  const std::int64_t finest = equation == TestEquation::heat ? 2047 : 1023;
  for (std::int64_t points = 31; points <= finest; points = 2 * points + 1) {
    add_trials(experiment, integrators, {.test = {equation, points}, .steps = {40}});
  }
  return experiment;
}

Experiment refine_steps(TestEquation equation) {
  auto [experiment, integrators] =
      prepare("steps-" + key_of(equation), equation, Varied::steps, nodes("1/4,1/3,1/2,2/3,3/4"));
  add_trials(
      experiment, integrators,
      {.test = {equation, equation == TestEquation::heat ? 511 : 1023}, .steps = {10, 20, 40, 80}});
  return experiment;
}

Experiment miss_resonances() {
  auto [experiment, integrators] =
      prepare("resonance-missed", TestEquation::nls, Varied::steps, nodes(root_seven_nodes));
  add_trials(experiment, integrators,
             {.test = {TestEquation::nls, 255}, .steps = {19, 20, 21, 22}});
  return experiment;
}

// The steps are long, so that the waves that resonate are ones that the soliton has some of.
Experiment scan_resonances() {
  constexpr std::int64_t steps = 7;
  constexpr double least = 0.282;
  constexpr double greatest = 0.299;
  const TestProblem test{TestEquation::nls, 255};
  const Method suspect = nodes(root_seven_nodes);
  auto [experiment, integrators] =
      prepare("resonance-scan", TestEquation::nls, Varied::step, suspect);
  experiment.resonances = predict_resonances(suspect, test, least, greatest);
  for (const double h : steps_around(experiment.resonances, least, greatest)) {
    add_trials(experiment, integrators, {test, steps * h, {steps}, true});
  }
  return experiment;
}

}  // namespace ahat::detail::cases
