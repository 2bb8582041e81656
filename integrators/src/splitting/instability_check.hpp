#pragma once

#include <cstdint>

#include "splitting/splitting_step.hpp"

namespace ahat::detail {

/// Watches fixed steps for the instabilities of splitting.
///
/// A wave that turns by more than π in a step can resonate with the steps, and then grows without
/// bound (Weideman and Herbst, "Split-step methods for the solution of the nonlinear Schrödinger
/// equation"). Halving the step changes that growth, so the error of a step rises with the wave.
///
/// Backward substeps can also amplify a wave in a strong absorber, which shows in its norm. Where
/// the equation may itself raise the norm, only a rise that halving the step removes counts.
class InstabilityCheck {
 public:
  /// For a step that has been taken.
  void follow(SplittingStep& step, Findings& findings);

  void serialize(Archive& archive);

 private:
  void watch_norm(SplittingStep& step, bool is_due, Findings& findings);
  void sample_error(SplittingStep& step, Findings& findings);

  std::int64_t steps_ = 0;
  double least_error_ = 0;  ///< of the steps that were sampled, or 0
  double least_norm_ = 0;   ///< since the last true gain, or 0
};

}  // namespace ahat::detail
