#pragma once

#include <cstdint>
#include <limits>

#include "ahat/detail/engine.hpp"

#include "stage_solver.hpp"

namespace ahat::detail {

/// Chooses the steps, from their errors and from how well their sweeps converge.
class StepControl {
 public:
  struct Method {
    int order;
    int patience;  ///< steps of one size that must pass before it grows; 1 without a history
    double most_growth;
    double least_growth = 1;  ///< a smaller gain is not worth new factors
    double newton_gain = 1;   ///< how much longer its steps must be for Newton's method to pay
  };

  /// What a step that was solved turned out to be.
  struct Outcome {
    double t;
    double h;
    double error;  ///< this and the next two are l2 norms
    double start_size;
    double end_size;
    double noise;      ///< the relative error that may be the iterations', which no step size cures
    double pace;       ///< of the solution: its relative change for each unit of time
    double stiffness;  ///< see StageSolver
  };

  explicit StepControl(Method method) : method_(method) {}

  /// Forgets the last run, and returns a step for a solution that moves at the given pace.
  double restart(double pace, Accuracy accuracy);

  double wanted() const { return state_.wanted; }

  /// The relative error allowed to the next step. Each gets its share of the span, or in a short
  /// transient the n-th gets a share like 1/n, so that their sum stays near the tolerance.
  double allowance(double h, Accuracy accuracy) const;

  Effort effort() const { return state_.stiff ? Effort::newton : Effort::sweeps; }

  /// `resolved_error` measures the error without the modes too fast for the step; it costs a solve.
  Trial judge(const Outcome& outcome, Accuracy accuracy, FunctionRef<double()> resolved_error);

  /// After a step of h whose stages could not be solved.
  Trial retreat(double h, double stiffness, Accuracy accuracy);

  void exchange(Archive& archive);

 private:
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  double natural_step(double pace, Accuracy accuracy) const;
  double relative_error(const Outcome& outcome);
  double lasting_part(const Outcome& outcome, double excess, Accuracy accuracy,
                      FunctionRef<double()> resolved_error);
  double step_ratio(double error_ratio) const;
  double expected_ideal(double h, double ideal) const;
  Trial reject(double h, double excess);
  double limit_for_sweeps(double wanted, double h, double stiffness, Accuracy accuracy);

  Method method_;
  struct State {
    std::int64_t steps = 0;
    int steady_steps = 0;   ///< since the size changed or a step was rejected
    bool stiff = false;     ///< whether Newton's method is in use
    bool ripples = false;   ///< whether modes too fast for the step are most of its error
    double rejected_h = 0;  ///< unless the last try was accepted
    double rejected_excess = 0;
    double elapsed = 0;
    double wanted = 0;
    double pace = 0;
    double last_h = 0;
    double last_ideal = infinity;  ///< the step that would just have met its allowance
    double sweep_limit = infinity;
    double coming_size = 0;  ///< of a solution that is rising from nothing
    double coming_time = 0;
  } state_;
};

}  // namespace ahat::detail
