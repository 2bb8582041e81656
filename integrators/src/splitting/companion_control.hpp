#pragma once

#include "control/field_scales.hpp"
#include "control/step_controller.hpp"
#include "splitting/splitting_step.hpp"

namespace ahat::detail {

/// Error control for splitting, by Richardson's global extrapolation.
///
/// A companion solution runs beside the true one from the start, with one step for every two.
/// Their distance is a multiple of the global error, the contrast, and so shows all that the
/// equation does to errors. The local distance is that of a companion which starts on the solution.
/// It sets the step size, and is measured only now and then, or when the global one rises too fast.
class CompanionControl {
 public:
  /// A controlled step is so many steps of the method.
  static constexpr int own_steps = 2;

  CompanionControl(SplittingStep& step, int order);

  /// Forgets the last run.
  void reset();

  StepController& controller() { return controller_; }

  /// Chooses the size of a step from the start that has been begun.
  double first_step(Accuracy accuracy);

  /// Accepts or rejects the step, which has been taken.
  Trial judge(Accuracy accuracy);

  /// Moves the companion to the end of the step, which has been accepted.
  void account(Accuracy accuracy, Findings& findings);

  /// The relative error of the solution between the ends of that step.
  double error_inside() const { return error_inside_; }

  void serialize(Archive& archive);

 private:
  double commutator_rate(double span);
  double local_distance(double limit, bool must_measure);
  bool doubts_contrast(Accuracy accuracy) const;
  bool wants_contrast(double ratio, Accuracy accuracy) const;
  void measure_contrast();
  double contrast() const;
  double local_limit(double h, Accuracy accuracy) const;
  double rounding() const;
  void weigh_fields(Accuracy accuracy);
  double distance_from(int steps, const Fields& from);
  PerField global_errors() const;

  SplittingStep& step_;
  int order_;
  StepController controller_;
  FieldScales scales_;
  Fields companion_;  ///< means nothing while the distance is 0
  Fields next_companion_;

  /// Distances are relative, and those of the worst field.
  struct State {
    double distance = 0;
    double sum_of_local = 0;
    double drift = 0;  ///< by rounding, which the companion shares
    double local = 0;  ///< as last measured, on a step of the next size
    double local_step = 0;
    double magnification = 0;  ///< the rate at which the equation then let the distance grow
    double contrast = 0;       ///< the least that was measured, or 0
    int since_local = 0;
    double checked = 0;  ///< the distance when the contrast was last measured
    bool lost = false;   ///< whether the companion has ever left the solution
  } state_;

  // Of the last step that was judged.
  PerField apart_{};  ///< the l2 distances from the companion
  double distance_ = 0;
  double local_ = 0;
  double error_inside_ = 0;
};

}  // namespace ahat::detail
