#include "control/fixed_step_checks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "ahat/stepper.hpp"

#include "control/constants.hpp"

namespace ahat::detail {

bool has_local_rounding(const Model& model, LinearSolver choice) {
  const DirectCost cost = model.linear().direct_cost();
  return choice == LinearSolver::sparse || cost == DirectCost::none || cost == DirectCost::low;
}

FixedStepChecks::FixedStepChecks(CollocationStep& step, const Certificate& certificate,
                                 LinearSolver choice, Work& work)
    : step_(step),
      certificate_(certificate),
      choice_(choice),
      work_(work),
      rounding_spreads_(!has_local_rounding(step.model(), choice)),
      to_last_term_(step.stages().last_term_weights()),
      norms_(step.model().layout(), step.model().shape().components),
      probe_(step.model()) {}

/// Where a real solution is empty and unstable, rounding grows by exp(∫ λ dt). It matters once it
/// is no longer empty itself.
void FixedStepChecks::follow_step(Findings& findings) {
  using Constants = ControlConstants;
  interpolation_checked_ = false;
  if (!rounding_spreads_ || step_.start().parts() == 2 || findings.rounding) return;
  StageSolver& solver = step_.stages().solver();
  unwatched_time_ += step_.size();
  if (++unwatched_steps_ < Constants::unwatched_steps &&
      unwatched_time_ * solver.pointwise_growth() < Constants::unwatched_growth) {
    return;
  }

  PerField empty{};  // A field that is 0 everywhere gets no rounding.
  for (int c = 0; c < step_.model().shape().components; ++c) {
    const double peak = field_peak(step_.model().layout(), c, step_.start());
    empty[c] = peak > 0 ? Constants::empty_state * peak : -1;
  }
  const double rate = solver.growth().at_start(0, &empty);
  e_foldings_ = rate > 0 ? e_foldings_ + rate * unwatched_time_ : 0;
  unwatched_time_ = 0;
  unwatched_steps_ = 0;
  const double rounding = epsilon * std::exp(e_foldings_ + Constants::unwatched_growth);
  if (rounding > Constants::empty_state) findings.rounding.worsen(rounding, step_.time());
}

/// The polynomial's error is about its next term, so only one whose last term is large is worth the
/// reference's step.
void FixedStepChecks::check_interpolation(double t, Findings& findings) {
  using Constants = ControlConstants;
  if (findings.interpolation || std::exchange(interpolation_checked_, true)) return;
  const int fields = step_.model().shape().components;
  const PerField start = norms_.of(step_.start());
  PerField sizes = norms_.of(step_.end());
  PerField visible{};
  for (int c = 0; c < fields; ++c) {
    sizes[c] = std::max({sizes[c], start[c], Constants::least_size});
    visible[c] = Constants::visible_error * sizes[c];
  }
  if (std::ranges::equal(last_term(), visible, std::less_equal())) return;

  if (!estimator_) estimator_.emplace(step_, certificate_, choice_, work_);
  const double tolerance =
      Constants::iteration_share * Constants::visible_error / Constants::far_worse;
  if (estimator_->estimate({.tolerance = tolerance, .is_step_fixed = true}) != Status::ok) return;
  const auto [end, path, jump] = estimator_->local();
  const PerField noise =
      probe_.may_matter(sizes) ? estimator_->response(probe_.noise(step_.end(), t)) : PerField{};
  for (int c = 0; c < fields; ++c) {
    if (path[c] > std::max({visible[c], Constants::far_worse * end[c], noise[c]})) {
      findings.interpolation.worsen(path[c] / sizes[c], t);
    }
  }
}

PerField FixedStepChecks::last_term() {
  step_.model().layout().for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile term = scratch.like(step_.start()[tile]);
    step_.stages().combine(to_last_term_, tile, term);
    norms_.set(tile, term);
  });
  return norms_.total();
}

void FixedStepChecks::serialize(Archive& archive) {
  archive.number("rounding_e_foldings", e_foldings_);
  archive.number("rounding_unwatched_time", unwatched_time_);
  archive.integer("rounding_unwatched_steps", unwatched_steps_);
}

}  // namespace ahat::detail
