#pragma once

#include <cstdint>

#include "ahat/integrate.hpp"

namespace ahat::detail {

void require_valid(const Schedule& schedule);

/// `count` steps, all of size `size` but the last.
struct FixedSteps {
  std::int64_t count;
  double size;
  double last;
};

FixedSteps plan_steps(const Schedule& schedule);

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
