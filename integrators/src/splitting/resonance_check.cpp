#include "splitting/resonance_check.hpp"

#include <algorithm>
#include <numbers>

#include "control/constants.hpp"
#include "splitting/constants.hpp"

namespace ahat::detail {

void ResonanceCheck::follow(SplittingStep& step, Findings& findings) {
  using Constants = SplittingConstants;
  const auto [t, h, window] = step.interval();
  const bool may_resonate = step.model().shape().parts == 2 &&
                            h * step.composition().spectral_radius() > std::numbers::pi;
  const bool is_stiff = step.stiffness() > Constants::stiffness_limit;
  if (is_stiff) findings.stiff_splitting.worsen(step.stiffness(), t);

  const bool is_due = ++steps_ % Constants::sample_interval == Constants::first_sample;
  if (!may_resonate || !is_due || findings.resonance || step.end_norm() == 0) return;
  const double error = std::max(step.distance_from(2) / step.end_norm(), epsilon);
  least_error_ = least_error_ > 0 ? std::min(least_error_, error) : error;
  const bool has_grown =
      error > std::max(Constants::resonant_growth * least_error_, Constants::resonant_error);
  if (!has_grown && error < ControlConstants::visible_error) return;
  findings.resonance.worsen(std::numbers::pi / step.composition().spectral_radius(), t);
}

void ResonanceCheck::serialize(Archive& archive) {
  archive.integer("resonance_steps", steps_);
  archive.number("resonance_least_error", least_error_);
}

}  // namespace ahat::detail
