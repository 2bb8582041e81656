#include "report/solution_views.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <type_traits>
#include <utility>

#include "report/case_report.hpp"
#include "run/outcome.hpp"
#include "store/file_names.hpp"

namespace ahat::detail::cases {
namespace {

/// The exact solution is sampled at no more snapshots than a plot can tell apart.
constexpr std::int64_t max_error_samples = 250;

/// The number of snapshots that precede t by more than rounding.
std::int64_t count_before(const SnapshotTimes& snapshots, double t) {
  if (snapshots.intervals == 0) return t > 0 ? 1 : 0;
  const double intervals = static_cast<double>(snapshots.intervals) * (t / snapshots.end);
  return std::min<std::int64_t>(std::llround(std::ceil(intervals * (1 - 1e-12))),
                                snapshots.intervals + 1);
}

}  // namespace

template <StateScalar Scalar>
ViewCollector<Scalar>::ViewCollector(const ParsedCase& spec, const SnapshotTimes& snapshots,
                                     double last_time)
    : spec_(spec),
      snapshots_(snapshots),
      last_time_(last_time),
      earlier_snapshots_(count_before(snapshots, last_time)),
      exact_fields_(spec.exact_fields()),
      plan_(plan_animation(spec, earlier_snapshots_)),
      raster_(make_raster(spec.space, plan_.axes)),
      views_{empty_animation(spec, plan_, *raster_)} {
  std::vector<std::string> labels;
  for (const reports::AnimatedField& field : views_.animation.fields) {
    labels.push_back(std::is_same_v<Scalar, double> ? field.name : '|' + field.name + '|');
  }
  const auto make_plots = plan_.axes.size() == 1 ? make_line_plots : make_plane_plots;
  plots_ = make_plots(spec.space, snapshots, labels);
  for (const int c : exact_fields_) {
    views_.errors.push_back(
        {.name = spec.settings.fields.empty() ? "" : field_name(spec.settings, c)});
  }
}

template <StateScalar Scalar>
bool ViewCollector<Scalar>::wants(std::int64_t snapshot) const {
  return plots_.front()->wants(snapshot) || is_taken(snapshot, plan_.stride) ||
         measures_error(snapshot);
}

template <StateScalar Scalar>
bool ViewCollector<Scalar>::measures_error(std::int64_t snapshot) const {
  return !exact_fields_.empty() &&
         is_taken(snapshot, stride_for(earlier_snapshots_, max_error_samples));
}

template <StateScalar Scalar>
void ViewCollector<Scalar>::add(std::int64_t snapshot, const ConstVectorRef<Scalar>& u) {
  for (int c = 0; c < std::ssize(plots_); ++c) {
    if (plots_[c]->wants(snapshot)) plots_[c]->add(snapshot, plotted_values(u, c));
  }
  if (is_taken(snapshot, plan_.stride)) add_frame(snapshots_.time_of(snapshot), u);
  if (measures_error(snapshot)) add_errors(snapshots_.time_of(snapshot), u);
}

template <StateScalar Scalar>
SolutionViews ViewCollector<Scalar>::finish(const Vector<Scalar>& u, const Vector<Scalar>* exact,
                                            bool failed) {
  add_frame(last_time_, u);
  views_.animation.ends_in_failure = failed;
  if (failed) {
    views_.animation.caption +=
        " The last frame is the last good state, and does not count towards the common scale.";
  }
  if (!exact_fields_.empty()) add_errors(last_time_, u);
  for (int c = 0; c < std::ssize(plots_); ++c) {
    const bool has_exact = exact != nullptr && std::ranges::count(exact_fields_, c) > 0;
    const Vector<double> truth = has_exact ? plotted_values(*exact, c) : Vector<double>();
    reports::Figure& figure = views_.figures.emplace_back(
        plots_[c]->finish(last_time_, plotted_values(u, c), has_exact ? &truth : nullptr));
    figure.name = file_name::solution_figure(spec_.settings.fields.empty() ? 0 : c + 1);
  }
  return std::move(views_);
}

/// Squares are faster than std::abs, unless they overflow.
template <StateScalar Scalar>
Vector<double> ViewCollector<Scalar>::plotted_values(const ConstVectorRef<Scalar>& u,
                                                     int field) const {
  const auto values = u.segment(field * points(), points());
  if constexpr (std::is_same_v<Scalar, double>) {
    return values;
  } else {
    Vector<double> modulus = values.cwiseAbs2().cwiseSqrt();
    if (!modulus.allFinite()) modulus = values.cwiseAbs();
    return modulus;
  }
}

template <StateScalar Scalar>
void ViewCollector<Scalar>::add_frame(double t, const ConstVectorRef<Scalar>& u) {
  views_.animation.times.push_back(t);
  for (int c = 0; reports::AnimatedField & field : views_.animation.fields) {
    std::vector<Complex> phases;
    if constexpr (std::is_same_v<Scalar, Complex>) {
      phases = raster_->sample(u.segment(c * points(), points()));
    }
    field.frames.emplace_back(plan_.axes.size(), raster_->draw(plotted_values(u, c++)), phases);
  }
}

template <StateScalar Scalar>
void ViewCollector<Scalar>::add_errors(double t, const Vector<Scalar>& u) {
  const auto& equation = std::get<CaseProblem<Scalar>>(spec_.equation);
  const Vector<Scalar> truth = equation.problem.sample_fields(equation.exact, t);
  for (std::size_t k = 0; k < exact_fields_.size(); ++k) {
    views_.errors[k].x.push_back(t);
    views_.errors[k].y.push_back(worst_error(equation.problem, u, truth, {exact_fields_[k]}));
  }
}

template class ViewCollector<double>;
template class ViewCollector<Complex>;

}  // namespace ahat::detail::cases
