#include "splitting/instability_check.hpp"

#include <algorithm>
#include <cmath>

#include "control/constants.hpp"
#include "splitting/constants.hpp"

namespace ahat::detail {
namespace {

/// Whether the step ends with a visibly larger norm than two half steps do.
bool amplifies(SplittingStep& step) {
  if (std::ranges::min(step.certificate().splitting().value().b()) >= 0) return false;
  if (std::isinf(step.distances_from(2, step.start())[0])) return true;
  return joint_norm(step.end_norms()) >
         (1 + ControlConstants::visible_error) * joint_norm(step.composition().norms());
}

/// Where the fields trade no mass, that of the worst field. Otherwise a field may be near zero, or
/// hold only noise, so they count together.
double relative_step_error(SplittingStep& step) {
  const PerField errors = step.distances_from(2, step.start());
  const PerField& sizes = step.end_norms();
  if (!step.model().traits().has_exact_flow) return joint_norm(errors) / joint_norm(sizes);
  double worst = 0;
  for (int c = 0; c < step.model().shape().components; ++c) {
    if (sizes[c] > 0) worst = std::max(worst, errors[c] / sizes[c]);
  }
  return worst;
}

}  // namespace

void InstabilityCheck::follow(SplittingStep& step, Findings& findings) {
  if (step.model().shape().parts == 1 || joint_norm(step.end_norms()) == 0) return;
  const bool is_due =
      ++steps_ % SplittingConstants::sample_interval == SplittingConstants::first_sample;
  if (!step.model().traits().keeps_mass) watch_norm(step, is_due, findings);
  if (is_due && !findings.resonance) sample_error(step, findings);
}

void InstabilityCheck::watch_norm(SplittingStep& step, bool is_due, Findings& findings) {
  const double norm = joint_norm(step.end_norms());
  if (least_norm_ == 0) least_norm_ = step.model().layout().norm2(step.start());
  least_norm_ = least_norm_ > 0 ? std::min(least_norm_, norm) : norm;
  const double growth = norm / least_norm_;
  if (findings.amplification || growth < 1 + ControlConstants::visible_error) return;
  if (step.model().traits().may_gain_mass) {
    if (!is_due && steps_ > SplittingConstants::first_sample) return;
    if (!amplifies(step)) {
      least_norm_ = norm;
      const double allowance = std::pow(growth, SplittingConstants::gain_exponent);
      if (least_error_ > 0) least_error_ = std::min(least_error_ * allowance, 1.0);
      return;
    }
  }
  findings.amplification.worsen(growth, step.interval().t);
}

void InstabilityCheck::sample_error(SplittingStep& step, Findings& findings) {
  using Constants = SplittingConstants;
  const double safe_step = Constants::safe_turn / step.composition().spectral_radius();
  if (step.interval().h <= safe_step) return;
  const double error = std::max(relative_step_error(step), epsilon);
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
