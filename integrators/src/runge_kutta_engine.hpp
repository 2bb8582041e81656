#pragma once

#include <memory>
#include <optional>

#include "ahat/detail/engine.hpp"
#include "ahat/stepper.hpp"

#include "control/error_control.hpp"
#include "control/fixed_step_checks.hpp"
#include "held_unknowns.hpp"
#include "implicit/collocation_step.hpp"
#include "implicit/quadrature.hpp"

namespace ahat::detail {

/// Who chooses the size of a step: the caller, or error control.
enum class StepControl { fixed, controlled };

/// Steps, fixed or controlled, for an integrator that only says which pointwise terms they see.
class RungeKuttaEngine : public Engine {
 public:
  Traits traits() const final;
  Work work() const final { return work_; }
  bool interpolate(double t, double* u) const final;
  const Model& model() const final { return step_.model(); }

  Status step(double* u, double t, double h) final;
  double first_step(const double* u, double t, Accuracy accuracy) final;
  Trial try_step(double* u, double t, double h, Accuracy accuracy) final;
  void cross_breakpoint() final { at_breakpoint_ = true; }
  void check_output(double t) final;
  void end_at(double t) final;
  void serialize(Archive& archive, const double* u) override;

 protected:
  RungeKuttaEngine(std::shared_ptr<const Model> model, const Certificate& certificate,
                   const StepperOptions& options);

  /// The terms for a step that has been begun.
  virtual StepTerms terms_for(StepOrigin origin, StepControl control) = 0;

  /// For a step that is being accepted.
  virtual void conclude() {}

  virtual StepController::Method control_traits() const = 0;
  virtual bool extrapolates() const = 0;

  Work work_;
  CollocationStep step_;

 private:
  /// What became of an attempt. With fixed steps, one that was solved is accepted.
  struct Attempt {
    Status status;
    Trial trial;
  };

  Attempt attempt(double* u, double t, double h, std::optional<Accuracy> accuracy);
  Trial controlled_attempt(double* u, double t, double h, Accuracy accuracy);
  bool keeps_balance() const { return run_state().running && !run_state().totals.empty(); }
  SolveGoal solve_goal(double h, std::optional<Accuracy> accuracy) const;
  TimeWindow window() const;
  void set_up_control();

  StepperOptions options_;
  std::optional<ErrorControl> control_;
  FixedStepChecks fixed_step_checks_;
  HeldUnknowns held_;
  std::optional<Quadrature> quadrature_;
  StepControl last_control_ = StepControl::fixed;
  bool at_breakpoint_ = false;
  int refusals_ = 0;  ///< by callbacks, in a row
};

}  // namespace ahat::detail
