#include <algorithm>
#include <utility>

#include "ahat/detail/run_state.hpp"

namespace ahat::detail {
namespace {

/// Progress is measured over this many attempts, which few transients outlast.
constexpr int window_attempts = 500;

/// Steps count as held back if they are on average below this fraction of what the solution's rate
/// of change allows, or if more than the second fraction of them is rejected.
constexpr double least_motion = 0.01;
constexpr double most_rejections = 0.3;

// Limits on the attempts still to come: for a warning if the steps are held back, for a warning in
// any case, and for stopping the run.
constexpr double slow_forecast = 2e4;
constexpr double long_forecast = 1e7;
constexpr double endless_forecast = 1e8;

// Short steps may be a transient, so a long forecast must last. Each window in a row adds 1 to the
// suspicion, or enough for a warning if its steps are held back.
constexpr int suspicion_to_warn = 20;
constexpr int suspicion_to_stop = 200;

}  // namespace

ProgressMonitor::Progress ProgressMonitor::record(double h, const Trial& trial, double time_left) {
  if (trial.accepted) {
    window_.advance += h;
    window_.motion += trial.motion;
  } else {
    ++window_.rejections;
  }
  return ++window_.attempts < window_attempts ? Progress::normal : judge_window(time_left);
}

ProgressMonitor::Progress ProgressMonitor::judge_window(double time_left) {
  const Window window = std::exchange(window_, {});
  forecast_ = window.attempts * (time_left / window.advance);
  const bool held_back = window.motion < least_motion * window.attempts ||
                         window.rejections > most_rejections * window.attempts;
  if (forecast_ < (held_back ? slow_forecast : long_forecast)) {
    suspicion_ = 0;
    return Progress::normal;
  }
  suspicion_ = std::min(suspicion_ + (held_back ? suspicion_to_warn : 1), suspicion_to_stop);
  if (suspicion_ == suspicion_to_stop && forecast_ > endless_forecast) return Progress::hopeless;
  return suspicion_ >= suspicion_to_warn ? Progress::crawling : Progress::normal;
}

void ProgressMonitor::serialize(Archive& archive) {
  archive.integer("monitor_attempts", window_.attempts);
  archive.integer("monitor_rejections", window_.rejections);
  archive.number("monitor_advance", window_.advance);
  archive.number("monitor_motion", window_.motion);
  archive.integer("monitor_suspicion", suspicion_);
}

}  // namespace ahat::detail
