#pragma once

#include <cstdint>

#include "ahat/integrate.hpp"

namespace ahat::detail {

void require_valid(const Schedule& schedule);
void require_step(double t, double h);

/// `count` steps from `start`, all of size `size` but the last.
struct FixedSteps {
  double start = 0;
  std::int64_t count = 0;
  double size = 0;
  double last = 0;
  std::int64_t taken = 0;

  double time(std::int64_t n) const { return start + static_cast<double>(n) * size; }
};

/// The steps of a schedule, for a run that has reached the time `now`.
FixedSteps plan_steps(const Schedule& schedule, double now);

/// Whether t + h is `end` but for rounding.
bool reaches(double t, double h, double end);

/// Fits the steps that error control asks for into the interval.
class ControlledSteps {
 public:
  struct Step {
    double size;  ///< 0 if the step wanted is lost in the rounding of t
    double end;
  };

  static constexpr double usual_foresight = 30;

  /// An end that is more than `foresight` steps away has no bearing on the next.
  explicit ControlledSteps(double end, double foresight = usual_foresight)
      : end_(end), foresight_(foresight) {}

  /// A step of about `wanted` or a little less, such that equal steps reach the end. A size that
  /// is asked for again is given again, so that its factorisation serves on.
  Step next(double t, double wanted) const;

 private:
  double end_;
  double foresight_;
};

/// The error for steps that have shrunk to nothing, given max |u| at the start and now.
IntegrationError collapse_error(const Summary& so_far, double initial_size, double size);

}  // namespace ahat::detail
