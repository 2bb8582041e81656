#include "counterexamples/experiment.hpp"

#include <utility>

#include "counterexamples/laboratory.hpp"
#include "counterexamples/resonance.hpp"
#include "counterexamples/specimen.hpp"

namespace ahat::app {
namespace {

constexpr std::string_view root_seven_nodes = "1/4,1/2-sqrt(7)/14,1/2,1/2+sqrt(7)/14,3/4";

/// An experiment without trials yet, and the four schemes that it compares.
std::pair<Experiment, std::vector<Scheme>> prepare(std::string name, Flow flow, Varied varied,
                                                   const Method& suspect) {
  const Method neighbour = gauss(suspect.stages());
  std::vector<Scheme> schemes;
  for (const Method& method : {suspect, neighbour}) {
    for (const bool linearly_implicit : {false, true}) {
      schemes.push_back(scheme_for(method, linearly_implicit, flow));
    }
  }
  return {
      {std::move(name), flow, varied, suspect.name(), neighbour.name(), refusal_of(suspect, flow)},
      schemes};
}

std::string key_of(Flow flow) {
  return flow == Flow::heat ? "heat" : flow == Flow::nls ? "nls" : "damped-nls";
}

}  // namespace

Experiment refine_mesh(Flow flow) {
  auto [experiment, schemes] =
      prepare("mesh-" + key_of(flow), flow, Varied::points, nodes("1/4,1/3"));
  const std::int64_t finest = flow == Flow::heat ? 2047 : 1023;
  for (std::int64_t points = 31; points <= finest; points = 2 * points + 1) {
    add_trials(experiment, schemes, {.specimen = {flow, points}, .steps = {40}});
  }
  return experiment;
}

Experiment refine_steps(Flow flow) {
  auto [experiment, schemes] =
      prepare("steps-" + key_of(flow), flow, Varied::steps, nodes("1/4,1/3,1/2,2/3,3/4"));
  add_trials(experiment, schemes,
             {.specimen = {flow, flow == Flow::heat ? 511 : 1023}, .steps = {10, 20, 40, 80}});
  return experiment;
}

Experiment miss_resonances() {
  auto [experiment, schemes] =
      prepare("resonance-missed", Flow::nls, Varied::steps, nodes(root_seven_nodes));
  add_trials(experiment, schemes, {.specimen = {Flow::nls, 255}, .steps = {19, 20, 21, 22}});
  return experiment;
}

// The steps are long, so that the waves that resonate are ones that the soliton has some of.
Experiment scan_resonances() {
  constexpr std::int64_t steps = 7;
  constexpr double least = 0.282;
  constexpr double greatest = 0.299;
  const Specimen specimen{Flow::nls, 255};
  const Method suspect = nodes(root_seven_nodes);
  auto [experiment, schemes] = prepare("resonance-scan", Flow::nls, Varied::step, suspect);
  experiment.resonances = predict_resonances(suspect, specimen, least, greatest);
  for (const double h : steps_around(experiment.resonances, least, greatest)) {
    add_trials(experiment, schemes, {specimen, steps * h, {steps}, true});
  }
  return experiment;
}

}  // namespace ahat::app
