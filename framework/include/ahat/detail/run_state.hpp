#pragma once

#include <cstdint>
#include <limits>

#include "ahat/detail/archive.hpp"

namespace ahat::detail {

/// The result of an attempt at a step under error control.
struct Trial {
  bool accepted = false;
  double next_step = 0;  ///< the size to try next
  /// The step over that which the motion of the solution alone would allow.
  double motion = 0;
};

/// The times at which a step may evaluate the data. They keep it on its own side of a jump.
struct TimeWindow {
  double earliest = -std::numeric_limits<double>::infinity();
  double latest = std::numeric_limits<double>::infinity();
};

/// The worst that a run has seen of one kind, and when. The value is 0 if it has seen nothing.
struct Finding {
  double value = 0;
  double time = 0;

  explicit operator bool() const { return value > 0; }
  void worsen(double seen, double t) {
    if (seen > value) *this = {seen, t};
  }
};

/// What a run has learnt about its own trustworthiness. Its warnings are made from this.
struct Findings {
  double error = 0;       ///< estimated and relative, of the present state
  Finding output_error;   ///< the same, of the worst snapshot or final state
  Finding accuracy_lost;  ///< the error when it passed a tenth, unless it has fallen back since
  Finding crawl;          ///< the number of steps that were still to come

  // With fixed steps.
  Finding interpolation;  ///< the relative error of a snapshot between the ends of a step
  Finding extrapolation;  ///< 1 if the rate of a linearly implicit method has gone astray
  Finding breakpoint;     ///< 1 if a formula jumps or kinks within a step
  Finding rounding;       ///< the relative size to which the equation has magnified it
  Finding pulse;          ///< a step's length over that which resolves the formulas

  bool mass_rescaled = false;
  double removed_mass_drift = 0;  ///< relative
};

/// Watches the steps of error control, to tell when a run crawls and when it cannot end.
class ProgressMonitor {
 public:
  enum class Progress { normal, crawling, hopeless };

  /// After an attempt at a step of h, with `time_left` to go.
  Progress record(double h, const Trial& trial, double time_left);

  /// The attempts still to come, at the pace last measured.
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

  void serialize(Archive& archive);
};

}  // namespace ahat::detail
