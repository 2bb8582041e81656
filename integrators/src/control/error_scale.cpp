#include "control/error_scale.hpp"

#include <algorithm>
#include <cmath>

#include "control/constants.hpp"

namespace ahat::detail {

double ErrorScale::of(const Step& step, double tolerance) {
  using Constants = ControlConstants;
  largest_ = std::max(largest_, step.start);
  if (step.t >= coming_time_) coming_size_ = 0;
  if (coming_size_ == 0 && step.start < Constants::nothing * step.end && step.error < step.end) {
    coming_size_ = Constants::rising_floor * step.end;
    coming_time_ = step.t + step.h;
  }
  // A solution that dies out in finite time changes by more than its size within the rounding of t.
  const double in_rounding_of_t =
      std::abs(step.start - step.end) / step.h * epsilon * std::abs(step.t);
  const double dying = std::min(in_rounding_of_t, rounding()) / tolerance;
  return std::max({std::min(step.start, step.end),
                   Constants::least_of_larger_end * std::max(step.start, step.end), coming_size_,
                   dying, Constants::least_size});
}

double ErrorScale::rounding() const { return ControlConstants::least_error * largest_; }

void ErrorScale::serialize(Archive& archive, const std::string& suffix) {
  archive.number("control_largest_size" + suffix, largest_);
  archive.number("control_coming_size" + suffix, coming_size_);
  archive.number("control_coming_time" + suffix, coming_time_);
}

}  // namespace ahat::detail
