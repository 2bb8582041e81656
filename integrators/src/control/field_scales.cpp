#include "control/field_scales.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "control/constants.hpp"

namespace ahat::detail {

FieldScales::FieldScales(const Model& model)
    : layout_(model.layout()),
      count_(model.shape().components),
      norms_(layout_, count_),
      probe_(model) {}

void FieldScales::weigh(const Step& step) {
  weigh(step, [&](const Fields& forcing) {
    PerField change = norms_.of(forcing);
    for (double& norm : change) norm *= step.h;
    return change;
  });
}

/// A field counts as so large that its noise is within the local tolerance.
void FieldScales::weigh(const Step& step, Response response) {
  const PerField start = norms_.of(step.start);
  const PerField end = norms_.of(step.end);
  const PerField noise =
      probe_.may_matter(end) ? response(probe_.noise(step.end, step.t + step.h / 2)) : PerField{};
  const double most_noise = ControlConstants::most_noise * std::ranges::max(end);
  h_ = step.h;
  for (int c = 0; c < count_; ++c) {
    Field& field = fields_[c];
    field.start = start[c];
    field.end = end[c];
    field.noise = std::min(most_noise, noise[c]);
    field.reported_size =
        field.scale.of({step.t, step.h, start[c], end[c], step.error[c]}, step.tolerance);
    field.size = std::max(field.reported_size, field.noise / step.local_tolerance);
  }
}

double FieldScales::relative(const PerField& errors) const {
  double worst = 0;
  for (int c = 0; c < count_; ++c) {
    if (std::isnan(errors[c])) return HUGE_VAL;
    worst = std::max(worst, errors[c] / size(c));
  }
  return worst;
}

double FieldScales::relative_inside(const PerField& errors, double tolerance) const {
  double worst = 0;
  for (int c = 0; c < count_; ++c) {
    const Field& field = fields_[c];
    worst = std::max(worst, errors[c] / std::max(field.reported_size, field.noise / tolerance));
  }
  return worst;
}

double FieldScales::decay_rate() const {
  double rate = 0;
  for (const Field& field : fields_) {
    if (field.end < field.start) rate = std::max(rate, std::log(field.start / field.end) / h_);
  }
  return rate;
}

PerField FieldScales::peaks(const Fields& end) const {
  PerField peaks{};
  for (int c = 0; c < count_; ++c) {
    const Field& field = fields_[c];
    peaks[c] = field.end > 0
                   ? field_peak(layout_, c, end) / field.end * std::max(field.end, field.size)
                   : field.size;
  }
  return peaks;
}

PerField FieldScales::negligible_changes(PerField peaks, double tolerance) {
  for (double& peak : peaks) peak *= ControlConstants::negligible_change * tolerance;
  return peaks;
}

/// A field that decays loses its speed with its size, and one that passes through zero keeps it. So
/// its last peak, times the part of its top speed that it still has, is its own size in the first
/// case and its amplitude in the second. A zero may lie within the step.
double FieldScales::Descent::follow(double start, double end, double h) {
  const double change = std::abs(end - start) / h;
  const double present = std::max(change, std::min(speed, (start + end) / h));
  speed = change;
  top_speed = std::max(top_speed, present);
  peak = std::max(peak, start);
  const double nearby =
      top_speed > 0 ? ControlConstants::least_of_amplitude * peak * (present / top_speed) : 0;
  if (end > start && start > nearby) *this = {end, change, change};
  return nearby;
}

/// Coupled fields trade their contents, so each of them may well be zero when a result is taken.
void FieldScales::accept() {
  for (int c = 0; c < count_ && count_ > 1; ++c) {
    Field& field = fields_[c];
    field.noise_so_far += field.noise;
    field.reported_size =
        std::max(field.reported_size, field.descent.follow(field.start, field.end, h_));
  }
}

/// A field that is no larger than its noise is zero as far as doubles can tell. One that decays
/// into its noise ends like one that decays into its own rounding.
double FieldScales::reported(const PerField& errors, double tolerance) const {
  double worst = 0;
  for (int c = 0; c < count_; ++c) {
    const Field& field = fields_[c];
    const bool is_gone =
        field.end < field.noise_so_far || errors[c] < tolerance * field.scale.largest();
    const bool is_rounding =
        errors[c] <= field.scale.rounding() || (errors[c] < field.noise_so_far && is_gone);
    const double error = errors[c] / field.reported_size;
    worst = std::max(worst, is_rounding ? std::min(error, tolerance) : error);
  }
  return worst;
}

void FieldScales::serialize(Archive& archive) {
  if (count_ == 1) return fields_[0].scale.serialize(archive);
  for (int c = 0; c < count_; ++c) {
    Field& field = fields_[c];
    const std::string suffix = '_' + std::to_string(c);
    field.scale.serialize(archive, suffix);
    archive.number("control_noise" + suffix, field.noise_so_far);
    archive.number("control_descent_peak" + suffix, field.descent.peak);
    archive.number("control_descent_top_speed" + suffix, field.descent.top_speed);
    archive.number("control_descent_speed" + suffix, field.descent.speed);
  }
}

}  // namespace ahat::detail
