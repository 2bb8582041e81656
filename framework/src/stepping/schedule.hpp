#pragma once

#include <cstdint>
#include <optional>

#include "ahat/detail/model.hpp"
#include "ahat/detail/run_state.hpp"
#include "ahat/integrate.hpp"

namespace ahat::detail {

inline constexpr double least_tolerance = 1e-14;

/// Times that are closer to t than this count as equal to it.
double time_rounding(double t);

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

/// Fits the steps that error control asks for into an interval.
class ControlledSteps {
 public:
  struct Step {
    double size;
    bool is_last;
  };

  static constexpr double usual_foresight = 30;

  /// An end that is more than `foresight` steps away has no bearing on the next.
  ControlledSteps(double end, double longest, double foresight = usual_foresight)
      : end_(end), longest_(longest), foresight_(foresight) {}

  /// A step of about `wanted` or a little less, such that equal steps cover the time that is left.
  /// A size that is asked for again is given again, so that its factorisation is reused.
  Step next(double left, double wanted) const;

  /// The same for a step from t, short enough for its nodes to see the pulses of the formulas.
  Step next_resolving(const Model& model, double t, double left, double wanted) const;

 private:
  double end_;
  double longest_;
  double foresight_;
};

/// The limit on the steps of error control, in a run of the given span.
double longest_step(const Model& model, std::optional<double> max_step, double span);

/// Keeps RunState::stall_peak, before a step of h.
void note_stall(RunState& run, double h, double elapsed, FunctionRef<double()> peak);

}  // namespace ahat::detail
