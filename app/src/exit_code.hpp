#pragma once

namespace ahat::app {

/// A command returns one of these, or throws: InputError stands for exit_bad_input, StabilityError
/// for exit_refused, IntegrationError for exit_failed, and anything else for exit_system.
enum ExitCode : int {
  exit_done = 0,
  exit_system = 1,
  exit_bad_input = 2,
  exit_refused = 3,
  exit_failed = 4,
  exit_interrupted = 128,  ///< plus the signal's number, as shells have it
};

}  // namespace ahat::app
