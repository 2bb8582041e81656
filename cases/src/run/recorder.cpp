#include "run/recorder.hpp"

#include <limits>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/engine.hpp"
#include "ahat/detail/model.hpp"

namespace ahat::detail::cases {

template <StateScalar Scalar>
void Recorder<Scalar>::serialize(CaseArchive& archive) {
  archive.integer("next_snapshot", next_);
  archive.table("report_diagnostics", history_.diagnostics);
  history_.step_sizes.serialize(archive);
}

template <StateScalar Scalar>
void Recorder<Scalar>::take_first_snapshot(const Vector<Scalar>& u, Output<Scalar>& output) const {
  if (schedule_.snapshot_at(0) || schedule_.end() == 0) output.add_snapshot(at_start(), u);
}

template <StateScalar Scalar>
void Recorder<Scalar>::add_step(Stepper<Scalar>& stepper, double t, const ConstVectorRef<Scalar>& u,
                                Output<Scalar>& output) {
  history_.step_sizes.add(t);
  const SnapshotTimes snapshots = schedule_.snapshots();
  const bool last = t == schedule_.end();
  const auto row = [&] { return snapshots.intervals > 0 ? snapshots.row_of(next_ - 1) : 0; };
  const std::int64_t row_before = row();

  const double rounding = 4 * std::numeric_limits<double>::epsilon() * t;
  const auto is_due = [&](double time) {
    return time <= t + rounding && (last || time < schedule_.end());
  };
  const auto take = [&](double time, const ConstVectorRef<Scalar>& state) {
    const Diagnostics diagnostics = measure(time, state);
    output.add_snapshot(diagnostics, state);
    return diagnostics;
  };
  const auto take_end_of_step = [&](double time) {
    engine_of(stepper).check_output(t);
    return take(time, u);
  };

  std::optional<Diagnostics> at_t;
  for (; next_ <= snapshots.intervals && is_due(snapshots.time_of(next_)); ++next_) {
    const double time = snapshots.time_of(next_);
    const Diagnostics taken =
        time < t - rounding ? take(time, stepper.interpolate(time)) : take_end_of_step(time);
    if (time == t) at_t = taken;
  }
  if (last && !at_t) at_t = take_end_of_step(t);

  // The history has only the ends of steps, since the polynomial does not keep the invariants.
  if (row() > row_before) history_.diagnostics.push_back(at_t ? *at_t : measure(t, u));
}

template <StateScalar Scalar>
History Recorder<Scalar>::history(double t, const Vector<Scalar>& u) const {
  History history = history_;
  if (history.diagnostics.back().time < t) history.diagnostics.push_back(measure(t, u));
  return history;
}

template <StateScalar Scalar>
Diagnostics Recorder<Scalar>::measure(double t, const ConstVectorRef<Scalar>& u) const {
  const Model& model = *model_of(problem_);
  Fields state = model.fields(1);
  model.layout().scatter(doubles(u.data()), state);
  return {t, model.observe("mass", state, t), model.observe("energy", state, t),
          model.observe("maximum", state, t)};
}

template class Recorder<double>;
template class Recorder<Complex>;

}  // namespace ahat::detail::cases
