#include "hand_over.hpp"

#include <cerrno>
#include <chrono>
#include <cstring>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <thread>

#include <fmt/format.h>
#include <unistd.h>

#include "command_line.hpp"
#include "launcher.hpp"

namespace ahat::app {
namespace {

/// A launcher ends all ranks when one fails, and Open MPI takes up to two seconds for it. The other
/// ranks wait for that, so that only the first one's message is printed.
constexpr std::chrono::seconds time_to_be_ended{3};

/// Where there is no /proc, this is the name that was typed, and execvp() searches PATH as the
/// shell did.
std::filesystem::path own_program(const char* typed) {
  std::error_code unknown;
  const auto program = std::filesystem::read_symlink("/proc/self/exe", unknown);
  return unknown ? typed : program;
}

}  // namespace

std::optional<int> hand_over_to_mpi(char* const* argv, std::ostream& err) {
  const std::optional<Launch> launch = launch_of_several_ranks();
  const std::string_view command = argv[0] != nullptr && argv[1] != nullptr ? argv[1] : "";
  if (!launch || (command != "run" && command != "converge")) return {};

  const auto program = own_program(argv[0]).replace_filename("ahat-mpi");
  execvp(program.c_str(), argv);
  const int error = errno;
  if (!launch->is_first) std::this_thread::sleep_for(time_to_be_ended);
  err << fmt::format(
      "ahat: error: a run on {} ranks needs {}: {}\nIt is built where MPI and parallel HDF5 are "
      "installed.\n{}\n",
      launch->size, program.string(), std::strerror(error), launch->hint());
  return exit_system;
}

}  // namespace ahat::app
