#pragma once

#include <ostream>

namespace ahat::app {

/// The whole program: parses the arguments, runs a command, and returns its ExitCode.
int run_program(int argc, const char* const* argv, std::ostream& out, std::ostream& err);

}  // namespace ahat::app
