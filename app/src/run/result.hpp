#pragma once

#include <optional>
#include <string>
#include <vector>

#include "check/check.hpp"
#include "report/report.hpp"
#include "run/history.hpp"
#include "run/outcome.hpp"

namespace ahat::app {

/// All that `ahat run` has to tell.
struct RunResult {
  const Case& spec;
  Certificate certificate;
  std::optional<GroundState> ground_state;
  Outcome outcome;
  History history;
  std::optional<double> error;  ///< against `exact`, if the run reached its end
  std::optional<Check> check{};

  /// Those of the ground state, of the steps and of the check.
  std::vector<std::string> warnings() const;
};

std::string summary_json(const RunResult& run);

/// Rows of a label and a text, for the terminal and the report.
Table summary_table(const RunResult& run);

Report run_report(const RunResult& run);

}  // namespace ahat::app
