#pragma once

#include <exception>
#include <string_view>

#include "ahat/run.hpp"

#include "bindings.hpp"
#include "run/stopwatch.hpp"

namespace ahat::python {

/// Passes a run's progress and messages to an ahat._monitor.Monitor, and lets Python's signal
/// handlers run. It is made and destroyed with the interpreter's lock, and used without it.
class Monitor {
 public:
  explicit Monitor(py::object receiver);

  /// They last as long as the monitor. With `keeps_checkpoint`, an exception such as
  /// KeyboardInterrupt stops the run in good order, and rethrow_interruption() raises it then.
  RunOptions options(bool keeps_checkpoint);

  void rethrow_interruption() const;

 private:
  void on_progress(std::string_view task, double fraction);
  MessageCallback forward_to(const char* method);

  py::object receiver_;
  bool wants_progress_;
  bool is_stoppable_ = false;
  detail::cases::Stopwatch clock_;
  double next_call_ = 0;
  std::exception_ptr interruption_;
  std::optional<std::string> stopped_by_;
};

}  // namespace ahat::python
