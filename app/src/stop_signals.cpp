#include "stop_signals.hpp"

#include <atomic>
#include <cstdint>
#include <ctime>

namespace ahat::app {
namespace {

std::atomic<int> first_signal = 0;
std::atomic<std::int64_t> first_signal_ms = 0;

/// `timeout` and `mpirun` send one request twice in a row, so a quick repeat is ignored.
void note_signal(int number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (first_signal == 0) {
    first_signal_ms = ms;
    first_signal = number;
  } else if (number == SIGINT && ms - first_signal_ms >= 1000) {
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
}

}  // namespace

StopSignals::StopSignals() {
  first_signal = 0;
  struct sigaction action {};
  action.sa_flags = SA_RESTART;
  action.sa_handler = note_signal;
  sigaction(SIGINT, &action, &interrupt_);
  sigaction(SIGTERM, &action, &terminate_);
  action.sa_handler = SIG_IGN;
  sigaction(SIGXFSZ, &action, &file_size_);
}

StopSignals::~StopSignals() {
  sigaction(SIGINT, &interrupt_, nullptr);
  sigaction(SIGTERM, &terminate_, nullptr);
  sigaction(SIGXFSZ, &file_size_, nullptr);
}

int StopSignals::received() const { return first_signal; }

}  // namespace ahat::app
