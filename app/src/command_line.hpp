#pragma once

#include <ostream>
#include <string>

#include "ahat/detail/ranks.hpp"

namespace ahat::app {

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
