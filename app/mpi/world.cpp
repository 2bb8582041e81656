#include "world.hpp"

#include <cstdlib>

#include "ahat/detail/divided_mesh.hpp"

namespace ahat::app {

MpiSession::MpiSession(int& argc, char**& argv) {
  // Open MPI's own I/O takes a semaphore that is named after the file, and a kill could leave it
  // taken for all later runs on the machine. So prefer ROMIO, and else another kind of lock.
  setenv("OMPI_MCA_io_ompio_priority", "1", 0);
  setenv("OMPI_MCA_sharedfp", "^sm", 0);
  int granted = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &granted);
}

MpiSession::~MpiSession() {
  detail::petsc::finalize();
  MPI_Finalize();
}

ExitStatus World::finish(ExitStatus own) const {
  enum Cause : int { none, peer_left, failed };
  const Cause cause = leave() ? peer_left : own.code != exit_done ? failed : none;
  struct {
    int cause;
    int rank;
  } reporter{cause, rank()};
  MPI_Allreduce(MPI_IN_PLACE, &reporter, 1, MPI_2INT, MPI_MAXLOC, comm());
  MPI_Bcast(&own.code, 1, MPI_INT, reporter.rank, comm());
  broadcast_from(own.message, reporter.rank);
  return own;
}

}  // namespace ahat::app
