#include "splitting/instability_check.hpp"

#include <algorithm>

#include "control/constants.hpp"
#include "splitting/constants.hpp"

namespace ahat::detail {

void InstabilityCheck::follow(SplittingStep& step, Findings& findings) {
  const Model::Traits traits = step.model().traits();
  if (step.model().shape().parts == 1 || step.end_norm() == 0) return;
  if (traits.has_exact_flow && !traits.keeps_mass) watch_norm(step, findings);
  const bool is_due =
      ++steps_ % SplittingConstants::sample_interval == SplittingConstants::first_sample;
  if (is_due && !findings.resonance) sample_error(step, findings);
}

void InstabilityCheck::watch_norm(const SplittingStep& step, Findings& findings) {
  if (least_norm_ == 0) least_norm_ = step.model().layout().norm2(step.start());
  least_norm_ = std::min(least_norm_, step.end_norm());
  const double growth = step.end_norm() / least_norm_;
  if (findings.amplification || growth < 1 + ControlConstants::visible_error) return;
  findings.amplification.worsen(growth, step.interval().t);
}

void InstabilityCheck::sample_error(SplittingStep& step, Findings& findings) {
  using Constants = SplittingConstants;
  const double safe_step = Constants::safe_turn / step.composition().spectral_radius();
  if (step.interval().h <= safe_step) return;
  const double error = std::max(step.distance_from(2, step.start()) / step.end_norm(), epsilon);
  least_error_ = least_error_ > 0 ? std::min(least_error_, error) : error;
  const bool has_grown =
      error > std::max(Constants::resonant_growth * least_error_, Constants::resonant_error);
  if (has_grown || error > ControlConstants::visible_error) {
    findings.resonance.worsen(safe_step, step.interval().t);
  }
}

void InstabilityCheck::serialize(Archive& archive) {
  archive.integer("resonance_steps", steps_);
  archive.number("resonance_least_error", least_error_);
  archive.number("amplification_least_norm", least_norm_);
}

}  // namespace ahat::detail
