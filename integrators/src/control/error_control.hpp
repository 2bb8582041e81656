#pragma once

#include <optional>

#include "control/error_estimator.hpp"
#include "control/field_scales.hpp"
#include "control/log_norm.hpp"
#include "control/low_pass.hpp"
#include "control/step_controller.hpp"

namespace ahat::detail {

/// Holds the steps of a run to its tolerance, and keeps account of the error that they add up to.
class ErrorControl {
 public:
  ErrorControl(CollocationStep& step, const Certificate& certificate, StepController::Method method,
               LinearSolver choice, Work& work);

  /// Forgets the last run.
  void reset();

  StepController& controller() { return controller_; }

  /// Chooses the size of a step from u at t, which has no history to build on.
  double first_step(const double* u, double t, TimeWindow window, Accuracy accuracy);

  /// What each iteration of a step of h is to reach.
  SolveGoal solve_goal(double h, Accuracy accuracy) const;

  /// Estimates the errors of the step, which has been solved, and accepts or rejects it.
  Trial judge(double h, Accuracy accuracy);

  /// Adds the step, which has been accepted, to the global error.
  void account(Accuracy accuracy, Findings& findings);

  /// The relative error of the solution between the ends of that step.
  double error_inside() const { return error_inside_; }

  void serialize(Archive& archive);

 private:
  double growth_ratio();

  /// `speed` is max |u′| / max |u| over the step, in the fastest field.
  void discount_harmless_error(StepController::ErrorRatios& ratios, double speed,
                               double local_tolerance, double tolerance);
  double clock_noise(double speed, double negligible);
  double end_error(const PerField& of_end) const;
  PerField accumulating_error(double steps);
  double largest_change(const PerField& peaks) const;
  bool is_bound_enough(Accuracy accuracy) const;

  CollocationStep& step_;
  const Layout& layout_;
  int linear_order_;  ///< of the nodes, which is the method's on the linear part
  double noise_amplification_;
  Work& work_;
  ErrorEstimator estimator_;
  int fields_;
  FieldNorms norms_;
  FieldScales scales_;
  LogNorm log_norm_;
  StepController controller_;
  std::optional<LowPass> low_pass_;  ///< made on first use
  Fields data_change_;
  bool is_bounded_ = false;  ///< whether the last step only bounded the global error

  // Of the last step that was judged.
  double reference_tolerance_ = 0;
  double magnification_rate_ = 0;  ///< the logarithmic norm
  double error_inside_ = 0;
};

}  // namespace ahat::detail
