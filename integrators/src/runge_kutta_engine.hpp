#pragma once

#include <memory>
#include <optional>

#include "ahat/detail/engine.hpp"
#include "ahat/stepper.hpp"

#include "collocation_step.hpp"
#include "error_estimator.hpp"
#include "step_control.hpp"

namespace ahat::detail {

/// Who chooses the size of a step: the caller, or error control.
enum class Pacing { fixed, controlled };

/// Steps, fixed or controlled, for an integrator that only says which pointwise terms they see.
class RungeKuttaEngine : public Engine {
 public:
  std::size_t points() const final { return step_.model().layout().points(); }
  Work work() const final { return work_; }
  bool interpolate(double t, double* u) const final { return step_.interpolate(t, u); }
  const Model& model() const final { return step_.model(); }

  std::optional<Failure> step(double* u, double t, double h) final;
  double first_step(const double* u, double t, Accuracy accuracy) final;
  Trial try_step(double* u, double t, double h, Accuracy accuracy) final;
  void exchange(Archive& archive, const double* u) override;

 protected:
  RungeKuttaEngine(std::shared_ptr<const Model> model, const Certificate& certificate,
                   const StepperOptions& options);

  /// The terms for a step that has been begun.
  virtual StepTerms terms_for(Sequel sequel, Pacing pacing) = 0;

  /// For a step that is being accepted.
  virtual void conclude() {}

  /// What error control must know; what depends on the operator is filled in here.
  virtual StepControl::Method traits() const = 0;

  Work work_;
  CollocationStep step_;

 private:
  std::optional<Failure> attempt(const double* u, double t, double h, Pacing pacing,
                                 SolveGoal goal);
  Trial controlled_step(double* u, double t, double h, Accuracy accuracy);
  void accept(double* u);
  void set_up_control();

  double solve_tolerance_;
  int setbacks_ = 0;
  std::optional<ErrorEstimator> estimator_;
  std::optional<StepControl> control_;
};

}  // namespace ahat::detail
