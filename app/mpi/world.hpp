#pragma once

#include "command_line.hpp"
#include "mpi_ranks.hpp"

namespace ahat::app {

/// Initialises MPI, and finalises it.
class MpiSession {
 public:
  MpiSession(int& argc, char**& argv);
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
  ~MpiSession();
};

/// The ranks of MPI_COMM_WORLD, for as long as MPI runs.
class World final : MpiSession, public detail::MpiRanks {
 public:
  World(int& argc, char**& argv) : MpiSession(argc, argv), MpiRanks(MPI_COMM_WORLD) {}

  /// The last call on each rank. Returns the status of the first rank that failed for a reason of
  /// its own.
  ExitStatus finish(ExitStatus own) const;
};

}  // namespace ahat::app
