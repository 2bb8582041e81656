#include "ahat/detail/offered_steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/engine.hpp"

#include "stepping/diagnosis.hpp"
#include "stepping/schedule.hpp"

namespace ahat::detail {
namespace {

/// The first breakpoint of the formulas that a step from t could reach, or else `end`.
double next_stop(const Model& model, double t, double end) {
  const double margin = 8 * std::max(time_rounding(t), time_rounding(end));
  std::optional<Breakpoint> next = model.time_data().next_breakpoint(t, end);
  while (next && next->time <= t + margin)
    next = model.time_data().next_breakpoint(next->after, end);
  return next && next->time < end - margin ? next->time : end;
}

}  // namespace

template <StateScalar Scalar>
OfferedSteps<Scalar>::OfferedSteps(double tolerance, double span)
    : tolerance_(tolerance), span_(span) {
  require_valid({.tolerance = tolerance});
  if (!(span > 0)) throw InputError("span", fmt::format("span = {}: must be positive", span));
}

template <StateScalar Scalar>
bool OfferedSteps<Scalar>::consider(Stepper<Scalar>& stepper, VectorRef<Scalar> u, double& t,
                                    double& dt) {
  Engine& engine = engine_of(stepper);
  require_size(u.size(), engine.model().size());
  require_step(t, dt);
  if (t + dt == t) {
    throw InputError("step", fmt::format("step = {}: it is lost in the rounding of t = {}", dt, t));
  }
  const bool again = std::exchange(declined_, false) && t == so_far_.time;
  if (!again) begin(stepper, u, t);
  if (!again || dt != step_) {
    horizon_ = t + dt;
    plan(stepper, u);
    declined_ = step_end_ != horizon_;
  }
  if (!declined_) {
    const Trial trial = engine.try_step(doubles(u.data()), t, step_, {tolerance_, span_});
    wanted_ = trial.next_step;
    if (trial.accepted) {
      count_step();
      t = step_end_;
      dt = (foresight_ + 2) * wanted_;
      return true;
    }
    ++so_far_.rejected_steps;
    plan(stepper, u);
    declined_ = true;
  }
  dt = step_;
  return false;
}

template <StateScalar Scalar>
void OfferedSteps<Scalar>::begin(Stepper<Scalar>& stepper, VectorRef<Scalar>& u, double t) {
  require_finite(u);
  if (t <= so_far_.time) {  // a new run
    so_far_ = {.certified = stepper.certificate().certified()};
    foresight_ = ControlledSteps::usual_foresight;
    steps_at_stop_ = 0;
    start_ = t;
    initial_peak_ = u.cwiseAbs().maxCoeff();
    engine_of(stepper).run_state() = {};
  }
  so_far_.time = t;
  wanted_ = engine_of(stepper).first_step(doubles(u.data()), t, {tolerance_, span_});
}

template <StateScalar Scalar>
void OfferedSteps<Scalar>::plan(Stepper<Scalar>& stepper, const VectorRef<Scalar>& u) {
  Engine& engine = engine_of(stepper);
  const double t = so_far_.time;
  const Model& model = engine.model();
  const double stop = next_stop(model, t, horizon_);
  const ControlledSteps steps(stop, longest_step(model, {}, span_), foresight_);
  const auto [size, is_last] = steps.next_resolving(model, t, stop - t, wanted_);
  const auto peak = [&] { return u.cwiseAbs().maxCoeff(); };
  note_stall(engine.run_state(), size, t - start_, peak);
  // The other library keeps the time, so a step must not be lost in its rounding.
  if (!is_last && !(size > 4 * time_rounding(std::max(std::abs(t), time_rounding(horizon_))))) {
    so_far_.work = stepper.work();
    throw stall_error(engine, so_far_, t - start_, {initial_peak_, peak()});
  }
  const double end = is_last ? stop : t + size;
  if (!reaches(so_far_.time, step_, end)) step_ = size;  // or else the last size keeps its factors
  step_end_ = end;
}

/// A loop's stops are usually evenly spaced. Looking ahead by twice the last interval shows the
/// next stop from the start, so the same step size can serve again.
template <StateScalar Scalar>
void OfferedSteps<Scalar>::count_step() {
  ++so_far_.steps;
  if (step_end_ != horizon_) return;
  const auto steps = so_far_.steps - std::exchange(steps_at_stop_, so_far_.steps);
  foresight_ = std::max(foresight_, 2 * static_cast<double>(steps));
}

template class OfferedSteps<double>;
template class OfferedSteps<Complex>;

}  // namespace ahat::detail
