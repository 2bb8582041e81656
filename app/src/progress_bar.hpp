#pragma once

#include <ostream>
#include <string>
#include <string_view>

#include "ahat/run.hpp"

#include "run/stopwatch.hpp"

namespace ahat::app {

/// One line that redraws itself and vanishes at the end. It shows only if `err` is the standard
/// error stream and that is a terminal, and only once a task has taken long enough to notice.
class ProgressBar {
 public:
  explicit ProgressBar(std::ostream& err);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// A new `task`, which is ASCII, starts the estimate of the time left anew.
  void show(std::string_view task, double fraction);

  /// Clears the line for other output. The next show() draws it again.
  void erase();

  // Callbacks for the library, which last as long as the bar.
  ProgressCallback progress();
  MessageCallback printer(const char* kind);  ///< prints "ahat: KIND: MESSAGE" on a line of its own

 private:
  std::ostream& err_;
  bool enabled_;
  bool drawn_ = false;
  detail::cases::Stopwatch clock_;
  double next_drawing_ = 0.2;
  std::string task_;
  double task_start_ = 0;
  double first_fraction_ = 0;  ///< at that time; a resumed run does not start from 0
};

}  // namespace ahat::app
