#include "hand_over.hpp"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <string_view>
#include <system_error>

#include <fmt/format.h>
#include <unistd.h>

#include "command_line.hpp"

namespace ahat::app {
namespace {

/// The variables in which a launcher tells a process of the others.
struct Launcher {
  const char* size;
  const char* rank;
};

constexpr Launcher launchers[] = {
    {"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},  // Open MPI
    {"PMI_SIZE", "PMI_RANK"},                          // MPICH, Intel MPI, MVAPICH
    {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"},          // srun
};

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// The first that is present, since mpirun may itself run under srun.
const Launcher* find_launcher() {
  for (const Launcher& launcher : launchers) {
    if (!variable(launcher.size).empty()) return &launcher;
  }
  return nullptr;
}

}  // namespace

std::optional<int> hand_over_to_mpi(char* const* argv, std::ostream& err) {
  const Launcher* launcher = find_launcher();
  if (launcher == nullptr || variable(launcher->size) == "1" || variable("AHAT_MPI") == "0")
    return {};
  const std::string_view command = argv[0] != nullptr && argv[1] != nullptr ? argv[1] : "";
  if (command != "run" && command != "converge") return {};

  std::error_code unknown;
  const auto program =
      std::filesystem::read_symlink("/proc/self/exe", unknown).replace_filename("ahat-mpi");
  execvp(program.c_str(), argv);
  const int error = errno;
  // A launcher ends all ranks when one fails. Only the first fails here, so that its message is
  // printed.
  if (variable(launcher->rank) != "0") return exit_done;
  err << fmt::format(
      "ahat: error: a run on {} ranks needs {}: {}\nIt is built where MPI and parallel HDF5 are "
      "installed. If each process is to run a case of its own, set AHAT_MPI=0.\n",
      variable(launcher->size), program.string(), std::strerror(error));
  return exit_system;
}

}  // namespace ahat::app
