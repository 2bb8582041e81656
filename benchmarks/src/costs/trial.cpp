#include "costs/trial.hpp"

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <utility>

#include <omp.h>

#include "case/parsed_case.hpp"
#include "layers.hpp"
#include "run/outcome.hpp"
#include "run/stopwatch.hpp"

namespace ahat::benchmarks {
namespace {

template <class Scalar>
Timing time_equation(const Trial& trial, const cases::ParsedCase& spec,
                     const cases::CaseProblem<Scalar>& equation) {
  const Problem<Scalar> problem =
      trial.lambdas != nullptr ? std::get<Problem<Scalar>>(trial.lambdas()) : equation.problem;
  Vector<Scalar> u = cases::sample(spec, equation).initial;
  Summary first;
  cases::Stopwatch since_first;
  double warm_seconds = 0;
  const auto watch = [&](const auto&, const Summary& so_far, const auto&) {
    if (so_far.steps == 1) {
      first = so_far;
      since_first = {};
    }
    warm_seconds = since_first.seconds();
  };
  const cases::Outcome outcome =
      cases::try_integrate(problem, spec.integrator, spec.schedule, u, watch);
  if (outcome.failure) throw std::runtime_error(trial.name + ": " + outcome.message);

  const auto steps = static_cast<double>(outcome.summary.steps - first.steps);
  const auto iterations =
      static_cast<double>(outcome.summary.work.iterations - first.work.iterations);
  const auto substeps = static_cast<double>(outcome.summary.work.substeps - first.work.substeps);
  return {outcome.seconds,
          warm_seconds / steps,
          iterations / steps,
          substeps / steps,
          u.size(),
          spec.integrator.method.stages(),
          {reinterpret_cast<double*>(u.data()), reinterpret_cast<double*>(u.data() + u.size())}};
}

cases::ParsedCase parse_trial(const Trial& trial) {
  Case input = Case::from_file(AHAT_BENCHMARK_SOURCES "/cases/" + trial.name + ".toml");
  for (const std::string& assignment : trial.overrides) input = input.with(assignment);
  return cases::parse_case(input);
}

Timing time_once(const Trial& trial) {
  omp_set_num_threads(trial.threads);
  const cases::ParsedCase spec = parse_trial(trial);
  return std::visit([&](const auto& equation) { return time_equation(trial, spec, equation); },
                    spec.equation);
}

}  // namespace

Trial Trial::with(const std::vector<std::string>& more) const {
  Trial result = *this;
  result.overrides.insert(result.overrides.end(), more.begin(), more.end());
  return result;
}

Trial Trial::split(int steps) const {
  return with({"method.integrator=splitting", "method.weights=nystrom:6",
               "time.steps=" + std::to_string(steps)});
}

AnyProblem Trial::problem() const {
  return std::visit([](const auto& equation) { return AnyProblem(equation.problem); },
                    parse_trial(*this).equation);
}

std::vector<Timing> time_in_turns(const std::vector<Trial>& trials, int repeats) {
  std::vector<Timing> least(trials.size());
  for (int round = 0; round < repeats; ++round) {
    for (std::size_t k = 0; k < trials.size(); ++k) {
      Timing timing = time_once(trials[k]);
      timing.whole = std::min(timing.whole, least[k].whole);
      timing.step = std::min(timing.step, least[k].step);
      least[k] = std::move(timing);
    }
  }
  return least;
}

}  // namespace ahat::benchmarks
