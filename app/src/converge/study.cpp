#include "converge/study.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "ahat/detail/memory.hpp"
#include "ahat/detail/model.hpp"

namespace ahat::app {
namespace {

constexpr double wanted_margin = 100;  ///< of the smallest error over the reference's
constexpr double trusted_margin = 10;  ///< below this, an error is too near a floor to trust

/// What rounding alone leaves of a relative error: it adds up like a random walk.
double rounding_level(std::int64_t steps) {
  return 5 * std::numeric_limits<double>::epsilon() * std::sqrt(static_cast<double>(steps));
}

/// More stages than the scheme has, up to where the stage solve is still at its fastest.
int reference_stages(const Scheme& scheme) { return std::clamp(scheme.method.stages() + 2, 5, 8); }

Scheme reference_scheme(const Scheme& scheme, ProblemClass problem_class) {
  const int stages = reference_stages(scheme);
  return {.method = problem_class == ProblemClass::dissipative ? radau(stages) : gauss(stages)};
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
class Examiner {
 public:
  explicit Examiner(const StudyPlan<Scalar>& plan)
      : plan_(plan), study_{plan.end, plan.exact.has_value()} {}

  Study examine() && {
    for (const std::int64_t steps : plan_.steps) {
      Solution solution = solve(plan_.scheme, steps, "Run");
      study_.runs.push_back({steps, solution.outcome});
      finals_.push_back(std::move(solution.u));
    }
    find_reference();
    for (std::size_t k = 0; k < finals_.size(); ++k) measure(study_.runs[k], finals_[k]);
    add_orders(study_.runs, &StudyRun::against_exact);
    add_orders(study_.runs, &StudyRun::against_reference);
    return std::move(study_);
  }

 private:
  struct Solution {
    Outcome outcome;
    Vector<Scalar> u;
  };

  double distance(const Vector<Scalar>& u, const Vector<Scalar>& truth) const {
    return relative_error(u, truth, model_of(plan_.problem)->layout().ranks());
  }

  Solution solve(const Scheme& scheme, std::int64_t steps, std::string_view role) const {
    const std::string task = fmt::format("{} with {} steps", role, steps);
    Vector<Scalar> u = plan_.initial;
    const Outcome outcome = attempt(plan_.problem, scheme, {.end = plan_.end, .steps = steps}, u,
                                    [&](const auto&, const Summary& so_far, const auto&) {
                                      if (plan_.progress)
                                        plan_.progress(task, so_far.time / plan_.end);
                                    });
    return {outcome, std::move(u)};
  }

  void find_reference() {
    const Scheme scheme = reference_scheme(plan_.scheme, plan_.problem.problem_class());
    const std::int64_t most = std::ranges::max(plan_.steps);
    Solution coarse = solve(scheme, most, "Reference");
    for (std::int64_t steps = 2 * most; steps <= max_refinement * most; steps *= 2) {
      Solution fine = solve(scheme, steps, "Reference");
      if (fine.outcome.failure || coarse.outcome.failure) {
        study_.reference.reset();
        study_.failed_reference = fine.outcome.failure ? fine.outcome : coarse.outcome;
      } else {
        const double accuracy = distance(coarse.u, fine.u);
        if (has_stalled(accuracy)) return;
        adopt({scheme.method.name(), steps, accuracy}, fine.u);
        if (accuracy <= std::max(smallest_error() / wanted_margin, rounding_level(steps))) return;
      }
      coarse = std::move(fine);
    }
  }

  /// Whether more steps have only added rounding errors.
  bool has_stalled(double accuracy) const {
    return study_.reference && accuracy < 1e-10 && accuracy >= study_.reference->accuracy;
  }

  void adopt(Reference reference, const Vector<Scalar>& u) {
    if (plan_.exact) reference.spatial_error = distance(u, *plan_.exact);
    study_.reference = std::move(reference);
    study_.failed_reference.reset();
    reference_ = u;
  }

  double smallest_error() const {
    double smallest = 1;
    for (std::size_t k = 0; k < finals_.size(); ++k) {
      if (study_.runs[k].outcome.failure) continue;
      smallest = std::min(smallest, distance(finals_[k], reference_));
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
      const double error = distance(u, *plan_.exact);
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
  return Examiner<Scalar>(plan).examine();
}

template Study study_convergence(const StudyPlan<double>&);
template Study study_convergence(const StudyPlan<Complex>&);

double study_memory(double points, int parts, const Scheme& scheme, std::size_t runs) {
  const int stages = std::max(scheme.method.stages(), reference_stages(scheme));
  const double states = static_cast<double>(runs) + 3;  // the reference and its two candidates
  return detail::run_memory(points, parts, stages) + states * points * parts * sizeof(double);
}

}  // namespace ahat::app
