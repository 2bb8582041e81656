#include "start_watchdog.hpp"

#include <csignal>
#include <cstdlib>
#include <string>

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ahat::app {
namespace {

/// MPI starts in a second or two, except on the largest machines, where the note does no harm.
constexpr int patience_ms = 20'000;
constexpr int without_end = -1;

}  // namespace

StartWatchdog::StartWatchdog(const Launch& launch) {
  const std::string note = "ahat: note: MPI has not started. " + launch.hint() + '\n';
  int ends[2];
  if (pipe(ends) != 0) return;  // the run needs no watchdog
  pipe_ = ends[1];
  fcntl(pipe_, F_SETFD, FD_CLOEXEC);  // MPI may start a daemon
  child_ = fork();
  if (child_ == 0) {
    close(pipe_);
    pollfd parent{.fd = ends[0], .events = POLLIN, .revents = 0};
    poll(&parent, 1, launch.is_first ? patience_ms : without_end);
    _exit(write(STDERR_FILENO, note.data(), note.size()) < 0 ? EXIT_FAILURE : EXIT_SUCCESS);
  }
  close(ends[0]);
}

StartWatchdog::~StartWatchdog() {
  if (child_ > 0) {
    kill(child_, SIGKILL);
    waitpid(child_, nullptr, 0);
  }
  if (pipe_ >= 0) close(pipe_);
}

}  // namespace ahat::app
