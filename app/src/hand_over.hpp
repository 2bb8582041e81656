#pragma once

#include <optional>
#include <ostream>

namespace ahat::app {

/// If a launcher such as mpirun has started this process as one of several ranks that solve a case,
/// replaces it by the program ahat-mpi from the same folder. So `ahat` itself never loads MPI.
///
/// Returns nothing if the process is on its own, and an exit code if it could not be replaced.
std::optional<int> hand_over_to_mpi(char* const* argv, std::ostream& err);

}  // namespace ahat::app
