#pragma once

#include <cstddef>
#include <functional>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "run/stopwatch.hpp"

namespace ahat::app {

/// Told of the task at hand, which is ASCII, and of the fraction of it that is done.
using ProgressCallback = std::function<void(std::string_view task, double fraction)>;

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

 private:
  std::ostream& err_;
  bool enabled_;
  bool drawn_ = false;
  Stopwatch clock_;
  double next_drawing_ = 0.2;
  std::string task_;
  double task_start_ = 0;
};

/// Prints each warning once, on a line that the progress bar leaves alone.
class WarningPrinter {
 public:
  WarningPrinter(std::ostream& err, ProgressBar& bar) : err_(err), bar_(bar) {}

  void print(std::span<const std::string> warnings);

 private:
  std::ostream& err_;
  ProgressBar& bar_;
  std::vector<std::string> printed_;
};

/// "12 ms", "3.4 s", "5 min 07 s" or "2 h 05 min".
std::string format_duration(double seconds);

}  // namespace ahat::app
