#include "progress_bar.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <utility>

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ahat/detail/reports/numbers.hpp"

namespace ahat::app {
namespace {

constexpr std::string_view erase_to_end = "\x1B[K";

bool is_terminal(const std::ostream& stream) {
  const char* kind = std::getenv("TERM");
  const bool dumb = kind != nullptr && std::string_view(kind) == "dumb";
  return &stream == &std::cerr && isatty(STDERR_FILENO) == 1 && !dumb;
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressBar::ProgressBar(std::ostream& err) : err_(err), enabled_(is_terminal(err)) {}

ProgressBar::~ProgressBar() { erase(); }

void ProgressBar::erase() {
  if (std::exchange(drawn_, false)) err_ << '\r' << erase_to_end << std::flush;
}

void ProgressBar::show(std::string_view task, double fraction) {
  if (!enabled_) return;
  const double now = clock_.seconds();
  if (task != task_) {
    task_ = task;
    task_start_ = now;
    first_fraction_ = fraction;
  }
  if (now < next_drawing_) return;
  next_drawing_ = now + 0.1;

  fraction = fraction > 0 ? std::min(fraction, 1.0) : 0;
  const std::size_t width = terminal_width() - 1;  // a full line would wrap
  const std::size_t cells = std::min<std::size_t>(width / 3, 40);
  const auto filled = static_cast<std::size_t>(fraction * static_cast<double>(cells));
  std::string line = fmt::format("{} [{:<{}}] {:3.0f}%", task, std::string(filled, '#'), cells,
                                 std::floor(100 * fraction));
  const double left = (now - task_start_) * (1 - fraction) / (fraction - first_fraction_);
  if (left >= 1 && std::isfinite(left))
    line += fmt::format("  {} left", detail::reports::format_duration(left));
  err_ << fmt::format("\r{}{}", line.substr(0, width), erase_to_end) << std::flush;
  drawn_ = true;
}

ProgressCallback ProgressBar::progress() {
  return [this](std::string_view task, double fraction) { show(task, fraction); };
}

MessageCallback ProgressBar::printer(const char* kind) {
  return [this, kind](const std::string& message) {
    erase();
    err_ << fmt::format("ahat: {}: {}\n", kind, message) << std::flush;
  };
}

}  // namespace ahat::app
