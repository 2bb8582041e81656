#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ahat/run.hpp"

#include "case/parsed_case.hpp"
#include "run/outcome.hpp"
#include "run/step_sizes.hpp"
#include "store/diagnostics.hpp"

namespace ahat::detail::cases {

struct StepRecord {
  double end;
  double size;
  double maximum;  ///< of |u| at the end, over all fields
};

/// What the summary and the report show of the steps. Its size is bounded, however long the run.
struct History {
  std::vector<Diagnostics> diagnostics;  ///< at the ends of steps, the first and last among them
  StepSizes step_sizes;
  std::vector<Diagnostics>
      snapshots{};  ///< if the case has observables, which are plotted at these
  std::vector<StepRecord> last_steps{};  ///< which show how a run came to fail
};

/// All that is known of a run when it has ended.
struct RunResult {
  const ParsedCase& spec;
  Certificate certificate;
  std::optional<GroundState> ground_state;
  Outcome outcome;
  History history;
  std::optional<double> error;  ///< against `exact`, if the run reached its end
  std::optional<CheckResult> check{};

  /// The warnings of the ground state, of the steps, of the observables and of the check.
  std::vector<std::string> warnings() const;
};

}  // namespace ahat::detail::cases
