#include <cstdlib>
#include <iostream>
#include <optional>
#include <ostream>
#include <streambuf>

#include <fmt/format.h>

#include "ahat/detail/threads.hpp"

#include "launcher.hpp"
#include "start_watchdog.hpp"
#include "store/hdf5_file.hpp"
#include "world.hpp"

namespace {

class NullBuffer final : public std::streambuf {
  int_type overflow(int_type c) override { return traits_type::not_eof(c); }
};

}  // namespace

/// The command on several ranks. Only the first one prints.
int main(int argc, char** argv) {
  unsetenv("HDF5_USE_FILE_LOCKING");  // with a lock, any reader of solution.h5 could stop a run
  // If HDF5 started after MPI, it would try to close even broken files when MPI ends.
  ahat::detail::cases::start_hdf5();
  const auto launch = ahat::app::launch_of_several_ranks();
  std::optional<ahat::app::StartWatchdog> watchdog;
  if (launch) watchdog.emplace(*launch);
  const ahat::app::World world(argc, argv);
  watchdog.reset();
  // OpenMP would give each rank a thread for every core that it may run on.
  if (std::getenv("OMP_NUM_THREADS") == nullptr) ahat::detail::set_threads(1);

  NullBuffer null_buffer;
  std::ostream discarded(&null_buffer);
  std::ostream& out = world.is_first() ? std::cout : discarded;
  std::ostream& err = world.is_first() ? std::cerr : discarded;
  if (launch && world.size() < launch->size) {  // each part would write the same files
    err << fmt::format(
        "ahat: error: MPI has joined only {} of {} ranks. The launcher must belong to the MPI that "
        "ahat-mpi was built with, and srun may need --mpi=pmix.\n{}\n",
        world.size(), launch->size, launch->hint());
    return ahat::app::exit_system;
  }
  const auto [code, message] = world.finish(ahat::app::run_on_rank(argc, argv, out, err, world));
  err << message;
  return code;
}
