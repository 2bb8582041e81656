#pragma once

#include <cstdint>
#include <limits>

#include "ahat/detail/engine.hpp"

namespace ahat::detail {

/// Chooses the size of each step from the errors of the last. It knows nothing of stages or fields.
class StepController {
 public:
  struct Method {
    int order;
    int stages;
    int least_equal_steps;  ///< steps of one size that must pass before it grows; 1 without a
                            ///< history
    double most_growth;
    double noise_amplification = 1;  ///< by which it magnifies noise in the data
  };

  /// What a step turned out to have, each over its limit.
  struct ErrorRatios {
    double end = 0;     ///< the error that adds up from step to step, ∝ h^(order + 1)
    double path = 0;    ///< the largest error anywhere in the step, ∝ h^(stages + 1)
    double growth = 0;  ///< the growth of the most unstable mode, ∝ h
    double hidden = 0;  ///< the step over its part in which nothing can hide from the nodes, or 0
    double noise = 0;   ///< the part of `end` that may be the iterations', which no step size cures

    bool are_met() const { return end <= 1 && path <= 1 && growth <= 1 && hidden <= 1; }
  };

  /// What the cost of the stage solve asks of the next step.
  struct Economy {
    double least_growth = 1;  ///< a smaller growth is not worth new factors
    double longest = std::numeric_limits<double>::infinity();
  };

  explicit StepController(Method method) : method_(method) {}

  /// Forgets the last run.
  void reset() { state_ = {}; }

  /// Starts with a step of h, also after a jump.
  void start(double h);

  /// The step that suits a smooth solution which moves at the rate ‖u′‖/‖u‖.
  double natural_step(double rate, Accuracy accuracy) const;

  double wanted() const { return state_.wanted; }

  /// The part of the run that a step of h stands for. One that is shorter than usual counts as
  /// usual.
  double share_of_run(double h, Accuracy accuracy) const;

  /// The part of the span that is still to come; or all of it, in a run that goes on from another.
  double time_left(Accuracy accuracy) const;

  /// The relative error that a step of h may add to those before it.
  double local_tolerance(double h, Accuracy accuracy) const;

  /// Whether `end` is what limits the step.
  bool is_limited_by_end(const ErrorRatios& ratios) const;

  /// Accepts or rejects a step of h.
  Trial judge(double h, const ErrorRatios& ratios, Economy economy);

  /// After a step of h whose stages could not be solved.
  Trial reject_unsolved(double h);

  void serialize(Archive& archive);

 private:
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  /// The factor on h that would bring the ratios to the safety factor.
  double factor(const ErrorRatios& ratios, double safety) const;
  bool is_reliable(double ideal, double h) const;
  double trend(double h, double ideal) const;
  Trial reject(double next_step);

  Method method_;
  struct State {
    std::int64_t steps = 0;
    int steady_steps = 0;   ///< since the size changed or a step was rejected
    bool rejected = false;  ///< the last attempt
    double elapsed = 0;
    double wanted = 0;
    double last_h = 0;
    double lost_size = 0;          ///< the last that worked, before stages that could not be solved
    double last_ideal = infinity;  ///< the step that would just have met its limits
  } state_;
};

}  // namespace ahat::detail
