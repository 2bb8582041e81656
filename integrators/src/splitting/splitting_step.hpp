#pragma once

#include "splitting/composition.hpp"

namespace ahat::detail {

/// The step that a splitting integrator is taking, or has just taken.
class SplittingStep {
 public:
  SplittingStep(const Model& model, const Certificate& certificate, Work& work);

  Composition& composition() { return composition_; }
  const Certificate& certificate() const { return certificate_; }
  const Model& model() const { return composition_.model(); }
  Work& work() { return work_; }

  /// Whether u at t is where the last step ended.
  bool goes_on(const double* u, double t) const;

  /// Takes u as the start of a step.
  void begin(const double* u, StepInterval interval);

  /// Finds its end, by so many steps of the method.
  Status take(int steps);

  /// Covers the same interval again, in another way.
  Status repeat(int steps, const Fields& from, Fields& to);

  /// The distances of the end from where so many steps lead `from`, or infinity if they fail.
  PerField distances_from(int steps, const Fields& from);

  void accept(double* u);

  const StepInterval& interval() const { return interval_; }
  const Fields& start() const { return start_; }
  const Fields& end() const { return end_; }
  const PerField& end_norms() const { return end_norms_; }

  /// The length of one step of the method, times the fastest decay or growth of the pointwise
  /// terms.
  double stiffness() const { return stiffness_; }

  /// Whether t comes before the end of the accepted step.
  bool lies_inside(double t) const { return t < interval_.t + interval_.h - slack(); }

  /// Reaches a time within the accepted step by shorter steps of the method, which are not counted
  /// as work. False if t lies outside it.
  bool interpolate(double t, double* u);

  void serialize(Archive& archive, const double* u);

 private:
  enum class Phase { none, begun, accepted, restored };

  double slack() const;

  Composition composition_;
  const Certificate& certificate_;
  Work& work_;
  Phase phase_ = Phase::none;
  StepInterval interval_;
  int steps_ = 1;
  double stiffness_ = 0;
  Fields start_;
  Fields end_;
  PerField end_norms_{};
  Fields other_;             ///< another end, or the last state that was interpolated
  double interpolated_ = 0;  ///< the part of the step at which that state lies, or 0
};

}  // namespace ahat::detail
