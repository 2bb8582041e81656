#pragma once

#include <optional>
#include <string>

namespace ahat::app {

/// What a launcher such as mpirun says of this process in the environment. A process that it did
/// not start may have inherited the same, as under `srun --pty`.
struct Launch {
  const char* size_variable;
  int size;
  bool is_first;

  /// Sentences for a message: why several ranks are expected, and how to run alone.
  std::string hint() const;
};

/// Nothing, unless the environment shows several ranks and AHAT_MPI is not 0.
std::optional<Launch> launch_of_several_ranks();

}  // namespace ahat::app
