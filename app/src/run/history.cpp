#include "run/history.hpp"

#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

#include "ahat/detail/engine.hpp"

#include "store/state_file.hpp"

namespace ahat::app {
namespace {

/// Squares are faster than std::abs, which serves where they overflow.
template <class Scalar>
Vector<double> shown_part(const ConstVectorRef<Scalar>& u) {
  if constexpr (std::is_same_v<Scalar, double>) {
    return u;
  } else {
    Vector<double> modulus = u.cwiseAbs2().cwiseSqrt();
    if (!modulus.allFinite()) modulus = u.cwiseAbs();
    return modulus;
  }
}

template <class Scalar>
double largest_modulus(const ConstVectorRef<Scalar>& u) {
  if (u.size() == 0) return 0;
  const double square = u.cwiseAbs2().maxCoeff();
  return std::isnormal(square) ? std::sqrt(square) : u.cwiseAbs().maxCoeff();
}

template <class Scalar>
Eigen::Map<const Vector<Scalar>> as_state(std::span<const double> values) {
  return {reinterpret_cast<const Scalar*>(values.data()),
          static_cast<Index>(values.size_bytes() / sizeof(Scalar))};
}

}  // namespace

template <StateScalar Scalar>
Recorder<Scalar>::Recorder(const Space& space, const Problem<Scalar>& problem, const Course& course,
                           const std::filesystem::path& folder, const Provenance& provenance)
    : space_(space),
      problem_(problem),
      course_(course),
      snapshots_(course.snapshots()),
      journal_(folder, space, element_of<Scalar>,
               {provenance, course.end(), static_cast<std::uint64_t>(snapshots_.intervals) + 1}) {
  if (!course.snapshot_at(0)) initial_.emplace(size_of(own_slab(space).count));
}

template <StateScalar Scalar>
void Recorder<Scalar>::start_from(const Vector<Scalar>& u) {
  diagnostics_ = {measure(0, u)};
  if (initial_) initial_ = u;
}

template <StateScalar Scalar>
void Recorder<Scalar>::exchange(Record& record) {
  journal_.exchange(record);
  record.integer("next_snapshot", next_);
  record.table("report_diagnostics", diagnostics_);
  step_sizes_.exchange(record);
  if (initial_) record.field("initial", doubles_of(*initial_));
}

template <StateScalar Scalar>
void Recorder<Scalar>::create_journal(const Vector<Scalar>& u) {
  journal_.create();
  if (!initial_ || course_.end() == 0) take_snapshot(0, u);
  journal_.flush();
}

template <StateScalar Scalar>
void Recorder<Scalar>::restore_journal() {
  if (journal_.restore()) return;
  journal_.solution().replay([](double /*time*/) { return true; },
                             [&](double time, std::span<const double> values) {
                               journal_.add(measure(time, as_state<Scalar>(values)));
                             });
}

template <StateScalar Scalar>
void Recorder<Scalar>::watch(Stepper<Scalar>& stepper, double t, const ConstVectorRef<Scalar>& u) {
  step_sizes_.add(t);
  const bool last = t == course_.end();
  const auto row = [&] { return snapshots_.intervals > 0 ? snapshots_.row_of(next_ - 1) : 0; };
  const std::int64_t row_before = row();
  const double rounding = 4 * std::numeric_limits<double>::epsilon() * t;
  const auto is_due = [&](double time) {
    return time <= t + rounding && (last || time < course_.end());
  };
  const auto take_state = [&](double time) {
    engine_of(stepper).check_output(t);
    return take_snapshot(time, u);
  };
  std::optional<Diagnostics> at_t;
  for (; next_ <= snapshots_.intervals && is_due(snapshots_.time_of(next_)); ++next_) {
    const double time = snapshots_.time_of(next_);
    const Diagnostics taken =
        time < t - rounding ? take_snapshot(time, stepper.interpolate(time)) : take_state(time);
    if (time == t) at_t = taken;
  }
  if (last && !at_t) at_t = take_state(t);
  // The polynomial does not keep the invariants between the ends of a step.
  if (row() > row_before) diagnostics_.push_back(at_t ? *at_t : measure(t, u));
}

template <StateScalar Scalar>
History Recorder<Scalar>::history(double t, const Vector<Scalar>& u) const {
  History history{{}, diagnostics_, step_sizes_.series()};
  if (diagnostics_.back().time < t) history.diagnostics.push_back(measure(t, u));
  return history;
}

template <StateScalar Scalar>
Figure Recorder<Scalar>::draw(double t, const Vector<Scalar>& u,
                              const Vector<Scalar>* exact) const {
  const auto album = open_album(space_, snapshots_, std::is_same_v<Scalar, double> ? "u" : "|u|");
  if (initial_) album->add(0, shown_part<Scalar>(*initial_));
  std::optional<std::int64_t> snapshot;
  journal_.solution().replay(
      [&](double time) {
        snapshot = course_.snapshot_at(time);
        return snapshot && album->wants(*snapshot);
      },
      [&](double /*time*/, std::span<const double> values) {
        album->add(*snapshot, shown_part<Scalar>(as_state<Scalar>(values)));
      });
  const Vector<double> truth = exact != nullptr ? shown_part<Scalar>(*exact) : Vector<double>();
  return album->finish(t, shown_part<Scalar>(u), exact != nullptr ? &truth : nullptr);
}

template <StateScalar Scalar>
Diagnostics Recorder<Scalar>::measure(double t, const ConstVectorRef<Scalar>& u) const {
  return {t, problem_.mass(u), problem_.energy(u, t),
          space_.ranks().largest(largest_modulus<Scalar>(u))};
}

template <StateScalar Scalar>
Diagnostics Recorder<Scalar>::take_snapshot(double t, const ConstVectorRef<Scalar>& u) {
  const Diagnostics diagnostics = measure(t, u);
  journal_.add(t, doubles_of(u));
  journal_.add(diagnostics);
  return diagnostics;
}

template class Recorder<double>;
template class Recorder<Complex>;

}  // namespace ahat::app
