#include "launcher.hpp"

#include <charconv>
#include <cstdlib>
#include <string_view>

#include <fmt/format.h>

namespace ahat::app {
namespace {

/// The variables in which a launcher tells a process of the others.
struct Launcher {
  const char* size;
  const char* rank;
};

/// The first that is present counts, since mpirun may itself run under srun.
constexpr Launcher launchers[] = {
    {"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},  // Open MPI
    {"PMI_SIZE", "PMI_RANK"},                          // MPICH, Intel MPI, MVAPICH
    {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"},          // srun
};

std::optional<int> integer_variable(const char* name) {
  const char* const value = std::getenv(name);
  const std::string_view text = value != nullptr ? value : "";
  int number = 0;
  const bool read =
      std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc{};
  return read ? std::optional(number) : std::nullopt;
}

}  // namespace

std::string Launch::hint() const {
  return fmt::format(
      "{}={} says that this process is one of {} ranks. If it only inherited that, or is to run a "
      "case of its own, set AHAT_MPI=0.",
      size_variable, size, size);
}

std::optional<Launch> launch_of_several_ranks() {
  if (integer_variable("AHAT_MPI") == 0) return std::nullopt;
  for (const Launcher& launcher : launchers) {
    const std::optional<int> size = integer_variable(launcher.size);
    if (!size) continue;
    if (*size <= 1) break;
    return Launch{launcher.size, *size, integer_variable(launcher.rank).value_or(0) == 0};
  }
  return std::nullopt;
}

}  // namespace ahat::app
