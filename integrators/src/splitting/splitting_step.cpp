#include "splitting/splitting_step.hpp"

#include <algorithm>
#include <cmath>

#include "epsilon.hpp"

namespace ahat::detail {

SplittingStep::SplittingStep(const Model& model, const Certificate& certificate, Work& work)
    : composition_(model),
      certificate_(certificate),
      work_(work),
      start_(model.fields(1)),
      end_(model.fields(1)),
      other_(model.fields(1, Use::on_demand)) {}

/// The time loop rounds t, and may end a run a little beyond a step.
double SplittingStep::slack() const {
  return std::max(64 * epsilon * (std::abs(interval_.t) + interval_.h), 1e-9 * interval_.h);
}

bool SplittingStep::goes_on(const double* u, double t) const {
  return (phase_ == Phase::accepted || phase_ == Phase::restored) &&
         std::abs(t - (interval_.t + interval_.h)) <= slack() && model().layout().equal(u, end_);
}

void SplittingStep::begin(const double* u, StepInterval interval) {
  model().layout().scatter(u, start_);
  interval_ = interval;
  interpolated_ = 0;
  phase_ = Phase::begun;
}

Status SplittingStep::take(int steps) {
  steps_ = steps;
  const Status status = repeat(steps, start_, end_);
  end_norms_ = composition_.norms();
  stiffness_ = interval_.h / steps * composition_.pointwise().stiffness();
  return status;
}

Status SplittingStep::repeat(int steps, const Fields& from, Fields& to) {
  return composition_.advance(certificate_, interval_, steps, from, to, work_);
}

PerField SplittingStep::distances_from(int steps, const Fields& from) {
  return repeat(steps, from, other_) == Status::ok ? composition_.distances(other_, end_)
                                                   : infinite_distances();
}

void SplittingStep::accept(double* u) {
  model().layout().gather(end_, u);
  phase_ = Phase::accepted;
}

bool SplittingStep::interpolate(double t, double* u) {
  const auto [begin, h, window] = interval_;
  if (phase_ != Phase::accepted || !(std::abs(t - begin - h / 2) <= h / 2 + slack())) return false;
  const double part = std::clamp((t - begin) / h, 0.0, 1.0);
  if (part == 0 || part == 1) {
    model().layout().gather(part == 0 ? start_ : end_, u);
    return true;
  }

  // Snapshots come in order, so each goes on from the one before.
  const double from = interpolated_ < part ? interpolated_ : 0;
  const auto steps = static_cast<int>(std::ceil((part - from) * steps_));
  Work uncounted;
  interpolated_ = 0;
  if (composition_.advance(certificate_, {begin + from * h, (part - from) * h, window}, steps,
                           from > 0 ? other_ : start_, other_, uncounted) != Status::ok) {
    return false;
  }
  interpolated_ = part;
  model().layout().gather(other_, u);
  return true;
}

void SplittingStep::serialize(Archive& archive, const double* u) {
  archive.number("last_step_start", interval_.t);
  archive.number("last_step_size", interval_.h);
  if (!archive.loading()) return;
  model().layout().scatter(u, end_);
  phase_ = interval_.h > 0 ? Phase::restored : Phase::none;
}

}  // namespace ahat::detail
