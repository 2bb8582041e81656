#pragma once

#include <csignal>

namespace ahat::app {

/// While this object lives, SIGINT and SIGTERM are only recorded, and a file that passes its size
/// limit gives an error as a full disk does. A second SIGINT, a second or more after the first,
/// ends the process at once.
class StopSignals {
 public:
  StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

  /// The number of the signal that has come, or 0.
  int received() const;

 private:
  struct sigaction interrupt_ {};
  struct sigaction terminate_ {};
  struct sigaction file_size_ {};
};

}  // namespace ahat::app
