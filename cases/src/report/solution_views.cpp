#include "report/solution_views.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <type_traits>
#include <utility>

#include "ahat/detail/collectives.hpp"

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

std::optional<ParsedCase> as_if_on_one_rank(const ParsedCase& spec) {
  if (!spec.space.is_divided_mesh()) return std::nullopt;
  ParsedCase undivided = spec;
  undivided.space.divided_among = &Ranks::alone();
  return undivided;
}

}  // namespace

template <StateScalar Scalar>
ViewCollector<Scalar>::ViewCollector(const ParsedCase& spec, const SnapshotTimes& snapshots,
                                     double last_time)
    : divided_(spec.space),
      undivided_(as_if_on_one_rank(spec)),
      spec_(undivided_ ? *undivided_ : spec),
      snapshots_(snapshots),
      last_time_(last_time),
      earlier_snapshots_(count_before(snapshots, last_time)),
      exact_fields_(spec.exact_fields()) {
  for (const int c : exact_fields_) {
    views_.errors.push_back(
        {.name = spec.settings.fields.empty() ? "" : field_name(spec.settings, c)});
  }
  if (undivided_ && !divided_.ranks().is_first()) return;
  plan_ = plan_animation(spec_, earlier_snapshots_);
  raster_ = make_raster(spec_.space, plan_.axes);
  views_.animation = empty_animation(spec_, plan_, *raster_);
  std::vector<std::string> labels;
  for (const reports::AnimatedField& field : views_.animation.fields) {
    labels.push_back(std::is_same_v<Scalar, double> ? field.name : '|' + field.name + '|');
  }
  const auto make_plots = plan_.axes.size() == 1 ? make_line_plots : make_plane_plots;
  plots_ = make_plots(spec_.space, snapshots, labels);
}

template <StateScalar Scalar>
bool ViewCollector<Scalar>::wants(std::int64_t snapshot) const {
  const bool is_drawn =
      draws() && (plots_.front()->wants(snapshot) || is_taken(snapshot, plan_.stride));
  return (undivided_ ? divided_.ranks().any(is_drawn) : is_drawn) || measures_error(snapshot);
}

template <StateScalar Scalar>
bool ViewCollector<Scalar>::measures_error(std::int64_t snapshot) const {
  return !exact_fields_.empty() &&
         is_taken(snapshot, stride_for(earlier_snapshots_, max_error_samples));
}

template <StateScalar Scalar>
void ViewCollector<Scalar>::add(std::int64_t snapshot, const ConstVectorRef<Scalar>& u) {
  if (measures_error(snapshot)) add_errors(snapshots_.time_of(snapshot), u);
  undivided_ ? draw(snapshot, gathered(u)) : draw(snapshot, u);
}

template <StateScalar Scalar>
SolutionViews ViewCollector<Scalar>::finish(const Vector<Scalar>& u, const Vector<Scalar>* exact,
                                            bool failed) {
  if (!exact_fields_.empty()) add_errors(last_time_, u);
  if (undivided_) {
    const Vector<Scalar> truth = exact != nullptr ? gathered(*exact) : Vector<Scalar>();
    finish_drawing(gathered(u), exact != nullptr ? &truth : nullptr, failed);
  } else {
    finish_drawing(u, exact, failed);
  }
  return std::move(views_);
}

template <StateScalar Scalar>
Vector<Scalar> ViewCollector<Scalar>::gathered(const ConstVectorRef<Scalar>& u) const {
  const int fields = spec_.settings.field_count();
  const Index own = u.size() / fields;
  const Index all = draws() ? points() : 0;
  Vector<Scalar> whole(fields * all);
  for (int c = 0; c < fields; ++c) {
    whole.segment(c * all, all) =
        gather_values<Scalar>(divided_.ranks(), u.segment(c * own, own), points());
  }
  return whole;
}

template <StateScalar Scalar>
void ViewCollector<Scalar>::draw(std::int64_t snapshot, const ConstVectorRef<Scalar>& u) {
  if (!draws()) return;
  for (int c = 0; c < std::ssize(plots_); ++c) {
    if (plots_[c]->wants(snapshot)) plots_[c]->add(snapshot, plotted_values(u, c));
  }
  if (is_taken(snapshot, plan_.stride)) add_frame(snapshots_.time_of(snapshot), u);
}

template <StateScalar Scalar>
void ViewCollector<Scalar>::finish_drawing(const Vector<Scalar>& u, const Vector<Scalar>* exact,
                                           bool failed) {
  if (!draws()) return;
  add_frame(last_time_, u);
  views_.animation.ends_in_failure = failed;
  if (failed) {
    views_.animation.caption +=
        " The last frame is the last good state, and does not count towards the common scale.";
  }
  for (int c = 0; c < std::ssize(plots_); ++c) {
    const bool has_exact = exact != nullptr && std::ranges::count(exact_fields_, c) > 0;
    const Vector<double> truth = has_exact ? plotted_values(*exact, c) : Vector<double>();
    reports::Figure& figure = views_.figures.emplace_back(
        plots_[c]->finish(last_time_, plotted_values(u, c), has_exact ? &truth : nullptr));
    figure.name = file_name::solution_figure(spec_.settings.fields.empty() ? 0 : c + 1);
  }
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
