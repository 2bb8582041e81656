#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "ahat/run.hpp"

#include "run/outcome.hpp"

namespace ahat::detail::cases {

/// An estimate of the bytes that a ReferenceSolution takes on one of the ranks, which holds
/// `own_points` of all the `points`. A point has one double for each real field, and two for each
/// complex one.
double reference_memory(double points, double own_points, int doubles_per_point);

/// The final state of a problem, to any accuracy in time that is asked for. It is computed under
/// error control, so it shares no steps, and hence no false root, with the runs that it judges.
/// Each refinement divides the tolerance by 100; at the least tolerance, a last one allows only
/// half the mean step. All its calls are collective.
template <StateScalar Scalar>
class ReferenceSolution {
 public:
  /// Takes the end, the stops and the longest step of the judged run, which had `judged_steps`. If
  /// that had a tolerance, the first one here is smaller. Runs twice, to know its accuracy. A
  /// tolerance at which the run crawls is given up for a looser one.
  ReferenceSolution(Problem<Scalar> problem, Vector<Scalar> initial, const Integrator& judged,
                    const Schedule& schedule, std::int64_t judged_steps, std::string name,
                    ProgressCallback progress);

  /// False if it can get no better: it is at rounding, or a finer run fails or is far too slow.
  bool refine();

  /// Why there is no solution, if there is none. The accessors below are valid only if this is
  /// empty.
  const std::optional<Outcome>& failure() const { return failure_; }

  const Vector<Scalar>& state() const { return state_; }
  const Integrator& integrator() const { return integrator_; }
  const Summary& summary() const { return summary_; }
  double tolerance() const { return tolerance_; }

  /// The relative distance from the run before, and no less than the tolerance.
  double accuracy() const { return accuracy_; }

 private:
  struct StepLimit {
    std::int64_t steps;
    bool only_if_crawling;
  };

  /// Leaves the solution as it is unless the run reaches its end within so many steps.
  Outcome solve(double tolerance, StepLimit limit);

  Problem<Scalar> problem_;
  Vector<Scalar> initial_;
  Integrator integrator_;
  Schedule schedule_;
  std::int64_t judged_steps_;
  std::string name_;
  ProgressCallback progress_;

  Vector<Scalar> state_;
  Summary summary_;
  double tolerance_ = 0;
  double accuracy_ = 0;
  bool refinable_ = false;
  std::optional<Outcome> failure_;
};

}  // namespace ahat::detail::cases
