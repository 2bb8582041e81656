#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "ahat/detail/archive.hpp"

namespace ahat::detail {

/// The result of an attempt at a step under error control.
struct Trial {
  bool accepted = false;
  double next_step = 0;  ///< the size to try next
  /// The step, divided by the one that the solution's own rate of change would allow.
  double motion = 0;
};

/// The times at which a step may evaluate the data. They keep it on its own side of a jump.
struct TimeWindow {
  double earliest = -std::numeric_limits<double>::infinity();
  double latest = std::numeric_limits<double>::infinity();

  double nearest(double t) const { return std::max(earliest, std::min(t, latest)); }
};

/// The largest value of one warning sign in a run, and its time. It is 0 if there was none.
struct Finding {
  double value = 0;
  double time = 0;

  explicit operator bool() const { return value > 0; }
  void worsen(double seen, double t) {
    if (seen > value) *this = {seen, t};
  }
};

/// The evidence about a run's accuracy, from which its warnings are made.
struct Findings {
  double error = 0;       ///< estimated and relative, of the present state
  Finding output_error;   ///< the same, of the worst snapshot or final state
  Finding accuracy_lost;  ///< the error when it passed a tenth, unless it has fallen back since
  Finding crawl;          ///< the number of steps that were still to come

  // With fixed steps.
  Finding interpolation;  ///< the relative error of a snapshot between the ends of a step
  Finding extrapolation;  ///< 1 if a linearly implicit method passed its extrapolation limit
  Finding breakpoint;     ///< 1 if a formula jumps or kinks within a step
  Finding rounding;       ///< the relative size to which rounding errors have been magnified
  Finding pulse;          ///< a step divided by the longest that resolves the formulas
  Finding resonance;      ///< if splitting resonates, the longest step that cannot
  Finding amplification;  ///< the factor by which splitting raised a norm that can only fall

  bool mass_rescaled = false;
  double removed_mass_drift = 0;  ///< relative
};

/// Detects when the steps of error control make a run very slow, or too slow to finish.
class ProgressMonitor {
 public:
  enum class Progress { normal, crawling, hopeless };

  /// After an attempt at a step of h, with `time_left` to go.
  Progress record(double h, const Trial& trial, double time_left);

  /// The number of attempts still to come, at the latest mean step size.
  double forecast() const { return forecast_; }

  void serialize(Archive& archive);

 private:
  Progress judge_window(double time_left);

  struct Window {
    int attempts = 0;
    int rejections = 0;
    double advance = 0;
    double motion = 0;
  } window_;
  double forecast_ = 0;
  int suspicion_ = 0;
};

/// What a run keeps from one step to the next besides the stepper's own history.
struct RunState {
  bool running = false;   ///< false for a stepper that its caller drives step by step
  TimeWindow window;      ///< holds only while it is running
  double lag = 0;         ///< the time that has passed and is lost in the rounding of t
  double stall_peak = 0;  ///< max |u| when the steps became too short to move t much, or 0
  ProgressMonitor monitor;
  Findings findings;

  /// Those of the model's BalanceLaw, without the contents of the present state. A checkpoint from
  /// before there were any leaves them empty.
  std::vector<double> totals;

  void serialize(Archive& archive);
};

}  // namespace ahat::detail
