#pragma once

#include <ostream>
#include <string>

#include "ahat/detail/ranks.hpp"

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

/// The whole program: parses the arguments, runs a command, and returns its ExitCode.
int run_program(int argc, const char* const* argv, std::ostream& out, std::ostream& err);

struct ExitStatus {
  int code;
  std::string message{};  ///< of an error that has not been printed
};

/// The same on one of several ranks. The caller prints the message.
ExitStatus run_on_rank(int argc, const char* const* argv, std::ostream& out, std::ostream& err,
                       const detail::Ranks& ranks);

}  // namespace ahat::app
