#include "accuracy/study.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/memory.hpp"

#include "accuracy/reference.hpp"

namespace ahat::detail::cases {
namespace {

constexpr double wanted_margin = 100;  ///< of the smallest error over the reference's
constexpr double trusted_margin = 10;  ///< below this, an error is too near a floor to trust

/// The relative error from rounding alone, 5 ε √steps, since it adds up like a random walk.
double rounding_level(std::int64_t steps) {
  return 5 * std::numeric_limits<double>::epsilon() * std::sqrt(static_cast<double>(steps));
}

Limit limit_of(double error, std::int64_t steps, double floor, Limit cause) {
  if (error < trusted_margin * rounding_level(steps)) return Limit::rounding;
  return error < trusted_margin * floor ? cause : Limit::none;
}

void add_orders(std::vector<StudyRun>& runs, std::optional<Measurement> StudyRun::*column) {
  for (std::size_t k = 1; k < runs.size(); ++k) {
    const std::optional<Measurement>& before = runs[k - 1].*column;
    std::optional<Measurement>& now = runs[k].*column;
    if (!before || !now) continue;
    const double ratio =
        static_cast<double>(runs[k].steps) / static_cast<double>(runs[k - 1].steps);
    const double order = std::log(before->error / now->error) / std::log(ratio);
    if (std::isfinite(order)) now->order = order;
  }
}

template <class Scalar>
class StudyRunner {
 public:
  explicit StudyRunner(const StudyPlan<Scalar>& plan)
      : plan_(plan), study_{plan.end, plan.exact.has_value()} {}

  Study run_all() && {
    for (const std::int64_t steps : plan_.steps) run(steps);
    find_reference();
    for (std::size_t k = 0; k < finals_.size(); ++k) measure(study_.runs[k], finals_[k]);
    add_orders(study_.runs, &StudyRun::against_exact);
    add_orders(study_.runs, &StudyRun::against_reference);
    return std::move(study_);
  }

 private:
  double distance(const Vector<Scalar>& u, const Vector<Scalar>& truth) const {
    return worst_error(plan_.problem, u, truth);
  }

  double distance_from_exact(const Vector<Scalar>& u) const {
    return worst_error(plan_.problem, u, plan_.exact.value(), plan_.exact_fields);
  }

  void run(std::int64_t steps) {
    const std::string task = fmt::format("Run with {} steps", steps);
    const Schedule schedule{.end = plan_.end, .steps = steps, .stops = plan_.stops};
    Vector<Scalar>& u = finals_.emplace_back(plan_.initial);
    const Outcome outcome = try_integrate(plan_.problem, plan_.integrator, schedule, u,
                                          [&](const auto&, const Summary& so_far, const auto&) {
                                            if (plan_.progress)
                                              plan_.progress(task, so_far.time / plan_.end);
                                          });
    study_.runs.push_back({steps, outcome});
    for (const std::string& warning : outcome.summary.warnings) {
      study_.warnings.push_back(fmt::format("with {} steps, {}", steps, warning));
    }
  }

  void find_reference() {
    const std::int64_t most = std::ranges::max(plan_.steps);
    ReferenceSolution<Scalar> reference(plan_.problem, plan_.initial, plan_.integrator,
                                        {.end = plan_.end, .stops = plan_.stops}, most, "Reference",
                                        plan_.progress);
    // While it has fewer steps than the finest run, more accuracy costs little.
    const auto suffices = [&] {
      return reference.summary().steps >= most &&
             wanted_margin * reference.accuracy() <= smallest_error(reference.state());
    };
    while (!suffices() && reference.refine()) {
    }
    study_.failed_reference = reference.failure();
    if (reference.failure()) return;
    reference_ = reference.state();
    const Summary& summary = reference.summary();
    Reference found{reference.integrator().method.name(), summary.steps, reference.tolerance(),
                    reference.accuracy(), summary.warnings};
    if (plan_.exact) found.spatial_error = distance_from_exact(reference_);
    study_.reference = std::move(found);
  }

  double smallest_error(const Vector<Scalar>& truth) const {
    double smallest = 1;
    for (std::size_t k = 0; k < finals_.size(); ++k) {
      if (study_.runs[k].outcome.failure) continue;
      smallest = std::min(smallest, distance(finals_[k], truth));
    }
    return smallest;
  }

  void measure(StudyRun& run, const Vector<Scalar>& u) const {
    if (run.outcome.failure) return;
    const std::optional<Reference>& reference = study_.reference;
    if (reference) {
      const double error = distance(u, reference_);
      run.against_reference = {
          error, {}, limit_of(error, run.steps, reference->accuracy, Limit::reference)};
    }
    if (plan_.exact) {
      // The reference's distance from the exact solution is the grid's only beyond its own error.
      const double apart = reference ? reference->spatial_error.value_or(0) : 0;
      const bool resolved = reference && apart > trusted_margin * reference->accuracy;
      const double error = distance_from_exact(u);
      run.against_exact = {
          error, {}, limit_of(error, run.steps, resolved ? apart : 0, Limit::space)};
    }
  }

  const StudyPlan<Scalar>& plan_;
  Study study_;
  std::vector<Vector<Scalar>> finals_;
  Vector<Scalar> reference_;
};

}  // namespace

template <StateScalar Scalar>
Study study_convergence(const StudyPlan<Scalar>& plan) {
  return StudyRunner<Scalar>(plan).run_all();
}

template Study study_convergence(const StudyPlan<double>&);
template Study study_convergence(const StudyPlan<Complex>&);

double study_memory(double points, double own_points, int doubles_per_point,
                    const Integrator& integrator, std::size_t runs) {
  const double finals =
      static_cast<double>(runs + 1) * own_points * doubles_per_point * sizeof(double);
  return finals + std::max(run_memory(own_points, doubles_per_point, integrator.method.stages()),
                           reference_memory(points, own_points, doubles_per_point));
}

}  // namespace ahat::detail::cases
