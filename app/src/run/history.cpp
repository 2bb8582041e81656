#include "run/history.hpp"

#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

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
  const double square = u.cwiseAbs2().maxCoeff();
  return std::isnormal(square) ? std::sqrt(square) : u.cwiseAbs().maxCoeff();
}

}  // namespace

template <StateScalar Scalar>
Recorder<Scalar>::Recorder(const Case& spec, const Problem<Scalar>& problem,
                           const Vector<Scalar>& initial)
    : problem_(problem),
      snapshots_{spec.schedule.end, spec.schedule.end > 0 ? spec.snapshots : 0},
      album_(open_album(spec.space, snapshots_, std::is_same_v<Scalar, double> ? "u" : "|u|")) {
  album_->add(0, shown_part<Scalar>(initial));
  add_diagnostics(0, initial);
}

template <StateScalar Scalar>
void Recorder<Scalar>::watch(const Stepper<Scalar>& stepper, double t,
                             const ConstVectorRef<Scalar>& u) {
  step_sizes_.add(t);
  const std::int64_t row = snapshots_.row_of(next_ - 1);
  const double rounding = 4 * std::numeric_limits<double>::epsilon() * t;
  for (; next_ <= snapshots_.intervals && snapshots_.time_of(next_) <= t + rounding; ++next_) {
    if (!album_->wants(next_)) continue;
    const double time = snapshots_.time_of(next_);
    album_->add(next_, time < t - rounding ? shown_part<Scalar>(stepper.interpolate(time))
                                           : shown_part<Scalar>(u));
  }
  // The polynomial does not keep the invariants between the ends of a step.
  if (snapshots_.row_of(next_ - 1) > row) add_diagnostics(t, u);
}

template <StateScalar Scalar>
void Recorder<Scalar>::add_diagnostics(double t, const ConstVectorRef<Scalar>& u) {
  diagnostics_.push_back({t, problem_.mass(u), problem_.energy(u, t), largest_modulus<Scalar>(u)});
}

template <StateScalar Scalar>
History Recorder<Scalar>::finish(double t, const Vector<Scalar>& u,
                                 const Vector<Scalar>* exact) && {
  if (diagnostics_.back().time < t) add_diagnostics(t, u);
  const Vector<double> truth = exact != nullptr ? shown_part<Scalar>(*exact) : Vector<double>();
  return {album_->finish(t, shown_part<Scalar>(u), exact != nullptr ? &truth : nullptr),
          std::move(diagnostics_), step_sizes_.series()};
}

template class Recorder<double>;
template class Recorder<Complex>;

}  // namespace ahat::app
