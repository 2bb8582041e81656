#pragma once

#include <cstdint>

#include "ahat/integrate.hpp"

namespace ahat::detail {

void require_valid(const Schedule& schedule);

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

/// Fits the steps that error control asks for into the interval.
class ControlledSteps {
 public:
  struct Step {
    double size;  ///< 0 if the step wanted is lost in the rounding of t
    double end;
  };

  explicit ControlledSteps(const Schedule& schedule) : end_(schedule.end) {}

  /// A step of about `wanted` or a little less, such that equal steps reach the end. A size that
  /// is asked for again is given again, so that its factorisation serves on.
  Step next(double t, double wanted) const;

 private:
  double end_;
};

}  // namespace ahat::detail
