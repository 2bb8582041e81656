#include "monitor.hpp"

#include <utility>

namespace ahat::python {
namespace {

/// A busy thread gives up the interpreter's lock after 5 ms, so a run may lose 5% waiting for it.
constexpr double seconds_between_calls = 0.1;

}  // namespace

Monitor::Monitor(py::object receiver)
    : receiver_(std::move(receiver)),
      wants_progress_(py::bool_(receiver_.attr("wants_progress"))) {}

RunOptions Monitor::options(bool keeps_checkpoint) {
  RunOptions options{.warning = forward_to("warning"), .note = forward_to("note")};
  if (!wants_progress_) return options;
  options.progress = [this](std::string_view task, double done) { on_progress(task, done); };
  if (!keeps_checkpoint) return options;
  options.stop_request = [this] { return stopped_by_; };
  options.stoppable = [this](bool now) { is_stoppable_ = now; };
  return options;
}

void Monitor::rethrow_interruption() const {
  if (interruption_) std::rethrow_exception(interruption_);
}

void Monitor::on_progress(std::string_view task, double fraction) {
  if (fraction < 1 && clock_.seconds() < next_call_) return;
  const py::gil_scoped_acquire lock;
  try {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    receiver_.attr("progress")(task, fraction);
  } catch (const py::error_already_set& error) {
    if (!is_stoppable_ || interruption_) throw;
    interruption_ = std::current_exception();
    stopped_by_ = error.matches(PyExc_KeyboardInterrupt) ? "SIGINT" : "an exception";
  }
  next_call_ = clock_.seconds() + seconds_between_calls;
}

MessageCallback Monitor::forward_to(const char* method) {
  return [this, method](const std::string& message) {
    const py::gil_scoped_acquire lock;
    receiver_.attr(method)(message);
  };
}

}  // namespace ahat::python
