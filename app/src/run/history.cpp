#include "run/history.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "report/numbers.hpp"

namespace ahat::app {
namespace {

constexpr Index max_columns = 480;
constexpr std::int64_t max_row_intervals = 250;
constexpr std::int64_t profile_intervals = 5;

Vector<double> shown_part(const Vector<double>& u) { return u; }
Vector<double> shown_part(const Vector<Complex>& u) {
  Vector<double> modulus = u.cwiseAbs2().cwiseSqrt();
  return modulus.allFinite() ? modulus
                             : u.cwiseAbs().eval();  // slower, but its squares do not overflow
}

/// The points of one column of the picture.
struct Column {
  Index first;
  Index last;
};

std::vector<Column> columns_of(Index points) {
  const Index count = std::min(points, max_columns);
  std::vector<Column> columns;
  for (Index k = 0; k < count; ++k) {
    columns.push_back({k * points / count, (k + 1) * points / count - 1});
  }
  return columns;
}

double fraction(std::int64_t part, std::int64_t whole) {
  return part > 0 ? static_cast<double>(part) / static_cast<double>(whole) : 0;
}

double larger(double a, double b) { return std::abs(b) > std::abs(a) ? b : a; }

/// The lowest and the highest point of each column, in their order along x.
Series envelope(std::string name, const Vector<double>& x, const Vector<double>& y) {
  Series series{.name = std::move(name), .trace = x.size() > 1 ? Trace::line : Trace::markers};
  const auto add = [&](const double* value) {
    series.x.push_back(x[value - y.data()]);
    series.y.push_back(*value);
  };
  for (const auto [first, last] : columns_of(x.size())) {
    const auto [low, high] = std::minmax_element(y.data() + first, y.data() + last + 1);
    add(std::min(low, high));
    if (low != high) add(std::max(low, high));
  }
  return series;
}

}  // namespace

template <StateScalar Scalar>
Recorder<Scalar>::Recorder(const Case& spec, const Problem<Scalar>& problem)
    : problem_(problem),
      x_(spec.grid.coordinates()),
      end_(spec.schedule.end),
      intervals_(end_ > 0 ? spec.snapshots : 0),
      row_intervals_(std::min(intervals_, max_row_intervals)) {
  for (const auto [first, last] : columns_of(x_.size())) {
    history_.picture.x.push_back((x_[first] + x_[last]) / 2);
  }
}

template <StateScalar Scalar>
double Recorder<Scalar>::time_of(std::int64_t snapshot) const {
  return end_ * fraction(snapshot, intervals_);
}

template <StateScalar Scalar>
void Recorder<Scalar>::watch(const Stepper<Scalar>& stepper, double t,
                             const ConstVectorRef<Scalar>& u) {
  const std::size_t rows = history_.picture.y.size();
  const double rounding = 4 * std::numeric_limits<double>::epsilon() * t;
  while (next_ <= intervals_ && time_of(next_) <= t + rounding) {
    const bool within = time_of(next_) < t - rounding;
    take_snapshot(shown_part(within ? stepper.interpolate(time_of(next_)) : Vector<Scalar>(u)));
  }
  // The polynomial does not keep the invariants between the ends of a step.
  if (history_.picture.y.size() > rows) add_diagnostics(t, u);
}

template <StateScalar Scalar>
void Recorder<Scalar>::take_snapshot(const Vector<double>& shown) {
  Field& picture = history_.picture;
  const std::int64_t nearest_row =
      next_ > 0 ? (2 * next_ * row_intervals_ + intervals_) / (2 * intervals_) : 0;
  if (nearest_row == std::ssize(picture.y)) {
    picture.y.push_back(end_ * fraction(nearest_row, row_intervals_));
    picture.values.resize(picture.values.size() + picture.x.size());
  }
  auto cell = picture.values.end() - std::ssize(picture.x);
  for (const auto [first, last] : columns_of(x_.size())) {
    for (Index j = first; j <= last; ++j) *cell = larger(*cell, shown[j]);
    ++cell;
  }
  if (next_ * profile_intervals >= std::ssize(history_.profiles) * intervals_) {
    add_profile(time_of(next_), shown);
  }
  ++next_;
}

template <StateScalar Scalar>
void Recorder<Scalar>::add_profile(double t, const Vector<double>& shown) {
  history_.profiles.push_back(envelope("t = " + typeset_number(t, 4), x_, shown));
  history_.profiles.back().dash = Dash::solid;
  last_profile_time_ = t;
}

template <StateScalar Scalar>
void Recorder<Scalar>::add_diagnostics(double t, const ConstVectorRef<Scalar>& u) {
  const double maximum = shown_part(Vector<Scalar>(u)).cwiseAbs().maxCoeff();
  history_.diagnostics.push_back({t, problem_.mass(u), problem_.energy(u, t), maximum});
}

template <StateScalar Scalar>
History Recorder<Scalar>::finish(double t, const Vector<Scalar>& u,
                                 const Vector<Scalar>* exact) && {
  if (history_.diagnostics.back().time < t) add_diagnostics(t, u);
  if (last_profile_time_ < t * (1 - 1e-12)) add_profile(t, shown_part(u));
  if (exact != nullptr) {
    history_.profiles.push_back(envelope("exact, at the end", x_, shown_part(*exact)));
    history_.profiles.back().dash = Dash::dashed;
  }
  return std::move(history_);
}

template class Recorder<double>;
template class Recorder<Complex>;

}  // namespace ahat::app
