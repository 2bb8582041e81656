#pragma once

#include <cstdint>
#include <vector>

#include "case/scheme.hpp"
#include "counterexamples/experiment.hpp"

namespace ahat::app {

struct TrialPlan {
  Specimen specimen;
  double end = specimen_end;
  std::vector<std::int64_t> steps{};
  bool with_stage_error = false;
};

/// Runs each scheme with each number of steps and adds the trials to the experiment. Errors are
/// measured against a certified method of high order on the same mesh, whose step is halved until
/// that no longer matters.
void add_trials(Experiment& experiment, const std::vector<Scheme>& schemes, const TrialPlan& plan);

}  // namespace ahat::app
