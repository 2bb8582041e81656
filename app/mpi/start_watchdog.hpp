#pragma once

#include <sys/types.h>

#include "launcher.hpp"

namespace ahat::app {

/// MPI_Init ends the process, or waits for ever, if the other ranks do not exist. While this object
/// lives, a child process watches for both, and then prints the launch's hint.
class StartWatchdog {
 public:
  explicit StartWatchdog(const Launch& launch);
  StartWatchdog(const StartWatchdog&) = delete;
  StartWatchdog& operator=(const StartWatchdog&) = delete;
  ~StartWatchdog();

 private:
  pid_t child_ = -1;
  int pipe_ = -1;  ///< the end that is closed when this process dies
};

}  // namespace ahat::app
