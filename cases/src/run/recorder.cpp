#include "run/recorder.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <span>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/engine.hpp"
#include "ahat/detail/model.hpp"

namespace ahat::detail::cases {
namespace {

/// Enough to show how fast a solution grew, and how the steps shrank.
constexpr std::size_t kept_last_steps = 12;

/// Squares are faster than std::abs, unless they overflow or underflow.
template <class Scalar>
double largest_modulus_of(const ConstVectorRef<Scalar>& u) {
  const double square = u.cwiseAbs2().template lpNorm<Eigen::Infinity>();
  return std::isnormal(square) ? std::sqrt(square) : u.template lpNorm<Eigen::Infinity>();
}

void serialize_rows(CaseArchive& archive, const std::string& name, std::vector<Diagnostics>& rows,
                    std::size_t observables) {
  std::vector<double> flat;
  for (const Diagnostics& row : rows) std::ranges::copy(row.row(), std::back_inserter(flat));
  archive.list(name, flat);
  rows.clear();
  const std::size_t width = std::size(Diagnostics::columns) + observables;
  for (std::size_t k = 0; k + width <= flat.size(); k += width) {
    const std::span<const double> row = std::span(flat).subspan(k, width);
    const std::span<const double> rest = row.last(observables);
    rows.push_back({row[0], row[1], row[2], row[3], {rest.begin(), rest.end()}});
  }
}

}  // namespace

template <StateScalar Scalar>
void Recorder<Scalar>::start_from(const Vector<Scalar>& u) {
  history_.diagnostics = {measure(0, u)};
  if (!spec_.observables.empty()) history_.snapshots = history_.diagnostics;
}

template <StateScalar Scalar>
void Recorder<Scalar>::serialize(CaseArchive& archive) {
  archive.integer("next_snapshot", next_);
  const std::size_t observables = spec_.observables.size();
  serialize_rows(archive, "report_diagnostics", history_.diagnostics, observables);
  if (observables > 0) serialize_rows(archive, "report_snapshots", history_.snapshots, observables);
  history_.step_sizes.serialize(archive);
  archive.number("report_lag", lag_);

  // A checkpoint without the count has no last steps.
  if (!archive.loading()) history_.last_steps = merged_last_steps();
  std::size_t count = history_.last_steps.size();
  archive.integer("report_last_step_count", count);
  if (count > 0) archive.table("report_last_steps", history_.last_steps);
}

/// The steps of a blow-up are shorter than the rounding of t, and show only in the lag.
template <StateScalar Scalar>
void Recorder<Scalar>::add_last_step(double t, double lag, const ConstVectorRef<Scalar>& u) {
  const double size = (t - history_.step_sizes.last_end()) + (lag - lag_);
  lag_ = lag;
  std::vector<StepRecord>& steps = history_.last_steps;
  if (steps.size() >= kept_last_steps) steps.erase(steps.begin());
  steps.push_back({t, size, largest_modulus_of<Scalar>(u)});
}

template <StateScalar Scalar>
std::vector<StepRecord> Recorder<Scalar>::merged_last_steps() const {
  std::vector<StepRecord> steps = history_.last_steps;
  for (StepRecord& step : steps) step.maximum = spec_.space.ranks().largest(step.maximum);
  return steps;
}

template <StateScalar Scalar>
void Recorder<Scalar>::take_first_snapshot(const Vector<Scalar>& u, Output<Scalar>& output) const {
  if (schedule_.snapshot_at(0) || schedule_.end() == 0) output.add_snapshot(at_start(), u);
}

template <StateScalar Scalar>
void Recorder<Scalar>::add_step(Stepper<Scalar>& stepper, const Summary& so_far,
                                const ConstVectorRef<Scalar>& u, Output<Scalar>& output) {
  const double t = so_far.time;
  add_last_step(t, engine_of(stepper).run_state().lag, u);
  history_.step_sizes.add(t);
  const SnapshotTimes snapshots = schedule_.snapshots();
  const bool last = t == schedule_.end() || so_far.condition_met;
  const auto row = [&] { return snapshots.intervals > 0 ? snapshots.row_of(next_ - 1) : 0; };
  const std::int64_t row_before = row();

  const double rounding = 4 * std::numeric_limits<double>::epsilon() * t;
  const auto is_due = [&](double time) {
    return time <= t + rounding && (last || time < schedule_.end());
  };
  const auto take = [&](double time, const ConstVectorRef<Scalar>& state) {
    Diagnostics diagnostics = measure(time, state);
    output.add_snapshot(diagnostics, state);
    return diagnostics;
  };
  const auto take_end_of_step = [&](double time) {
    engine_of(stepper).check_output(t);
    return take(time, u);
  };

  std::optional<Diagnostics> at_t;
  for (; next_ <= snapshots.intervals && is_due(snapshots.time_of(next_)); ++next_) {
    double time = snapshots.time_of(next_);
    if (so_far.condition_met && time >= t - rounding) time = t;
    const Diagnostics taken =
        time < t - rounding ? take(time, stepper.interpolate(time)) : take_end_of_step(time);
    if (time == t) at_t = taken;
    const bool opens_row = snapshots.row_of(next_) > snapshots.row_of(next_ - 1);
    if (opens_row && !spec_.observables.empty()) history_.snapshots.push_back(taken);
  }
  if (last && !at_t) at_t = take_end_of_step(t);

  // The history has only the ends of steps, since the polynomial does not keep the invariants.
  if (row() > row_before) history_.diagnostics.push_back(at_t ? *at_t : measure(t, u));
}

template <StateScalar Scalar>
History Recorder<Scalar>::history(double t, const Vector<Scalar>& u) const {
  History history = history_;
  history.last_steps = merged_last_steps();
  if (history.diagnostics.back().time < t) history.diagnostics.push_back(measure(t, u));
  if (!history.snapshots.empty() && history.snapshots.back().time < t) {
    history.snapshots.push_back(history.diagnostics.back());
  }
  return history;
}

template <StateScalar Scalar>
Diagnostics Recorder<Scalar>::measure(double t, const ConstVectorRef<Scalar>& u) const {
  const Model& model = model_in(spec_.equation);
  Fields state = model.fields(1);
  model.layout().scatter(doubles(u.data()), state);
  Diagnostics diagnostics{t, model.observe("mass", state, t), model.observe("energy", state, t),
                          model.observe("maximum", state, t)};
  for (const Observable& observable : spec_.observables) {
    const double value = observable.value(state, t);
    diagnostics.observables.push_back(std::isnan(value) ? std::abs(value) : value);  // never -nan
  }
  return diagnostics;
}

template class Recorder<double>;
template class Recorder<Complex>;

}  // namespace ahat::detail::cases
