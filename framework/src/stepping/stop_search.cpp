#include "stepping/stop_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "ahat/detail/checks.hpp"

namespace ahat::detail {
namespace {

/// A step is sampled at the ends of so many equal parts. An accurate step of collocation spans at
/// most about one cycle of the solution. One of splitting is far shorter, and each sample costs as
/// much as the step.
constexpr int parts_of_a_polynomial = 8;
constexpr int parts_of_a_splitting = 3;

/// Each section keeps 0.618 of the bracket, and the margin is flat at its peak. So these find the
/// height of a peak to 10⁻¹⁰ of the margin's change between samples.
constexpr int golden_sections = 24;

/// These narrow a part of a step to the rounding of its length.
constexpr int most_bisections = std::numeric_limits<double>::digits;

/// Whether the margin may pass 0 between three equally spaced samples that do not. Their parabola
/// rises above them by at most an eighth of `bend`, which leaves room for its own error.
bool may_hide_peak(double first, double middle, double last) {
  const double bend = 2 * middle - first - last;
  const bool has_vertex_near = std::abs(last - first) < 3 * bend;
  return has_vertex_near && std::max({first, middle, last}) + bend > 0;
}

}  // namespace

template <StateScalar Scalar>
StopSearch<Scalar>::StopSearch(const Engine& engine, const StopCondition<Scalar>& condition,
                               double t, const VectorRef<Scalar>& u)
    : engine_(engine),
      condition_(condition),
      last_{t, condition(t, u)},
      trial_(u.size()),
      found_(u.size()) {}

template <StateScalar Scalar>
std::optional<double> StopSearch<Scalar>::search_step(double t, VectorRef<Scalar>& u) {
  const Sample start = std::exchange(last_, {t, condition_(t, u)});
  const int parts =
      engine_.certificate().splitting() ? parts_of_a_splitting : parts_of_a_polynomial;
  Sample first = start;
  Sample middle = start;
  for (int k = 1; k <= parts; ++k) {
    Sample next = k < parts ? sample_at(std::lerp(start.time, t, 1.0 * k / parts)) : last_;
    if (k == parts && next.holds()) found_ = u;
    if (k > 1 && !next.holds() && may_hide_peak(first.margin, middle.margin, next.margin)) {
      if (const Sample peak = peak_between(first.time, next.time); peak.holds()) {
        middle = first;
        next = peak;
      }
    }
    if (next.holds()) {
      const double moment = bisect(middle.time, next.time);
      u = found_;
      return moment;
    }
    first = std::exchange(middle, next);
  }
  return std::nullopt;
}

template <StateScalar Scalar>
typename StopSearch<Scalar>::Sample StopSearch<Scalar>::sample_at(double t) {
  if (!engine_.interpolate(t, doubles(trial_.data()))) return {t, std::nan("")};
  const Sample sample{t, condition_(t, trial_)};
  if (sample.holds()) found_.swap(trial_);
  return sample;
}

template <StateScalar Scalar>
typename StopSearch<Scalar>::Sample StopSearch<Scalar>::peak_between(double early, double late) {
  constexpr double section = 2 - std::numbers::phi;
  Sample best = sample_at(std::lerp(early, late, section));
  for (int k = 0; k < golden_sections && !best.holds(); ++k) {
    const double farther = late - best.time > best.time - early ? late : early;
    Sample other = sample_at(std::lerp(best.time, farther, section));
    if (other.holds() || other.margin > best.margin) std::swap(other, best);
    (other.time < best.time ? early : late) = other.time;
  }
  return best;
}

template <StateScalar Scalar>
double StopSearch<Scalar>::bisect(double early, double late) {
  for (int k = 0; k < most_bisections; ++k) {
    const double middle = early + (late - early) / 2;
    if (middle <= early || middle >= late) break;
    (sample_at(middle).holds() ? late : early) = middle;
  }
  return late;
}

template class StopSearch<double>;
template class StopSearch<Complex>;

}  // namespace ahat::detail
