#pragma once

#include <cstdint>
#include <vector>

#include "case/integrator.hpp"
#include "counterexamples/experiment.hpp"

namespace ahat::detail::cases {

struct TrialPlan {
  TestProblem test;
  double end = test_end_time;
  std::vector<std::int64_t> steps{};
  bool with_stage_error = false;
};

/// Runs each integrator with each number of steps, and adds the trials to the experiment. Errors
/// are measured against a certified method of high order on the same mesh, whose step is halved
/// until that no longer matters.
void add_trials(Experiment& experiment, const std::vector<Integrator>& integrators, const TrialPlan& plan);

}  // namespace ahat::detail::cases
