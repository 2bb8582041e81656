#include "ahat/splitting.hpp"

#include <optional>
#include <utility>

#include "ahat/detail/engine.hpp"
#include "ahat/detail/splitting_choice.hpp"
#include "ahat/detail/subnormals.hpp"

#include "splitting/companion_control.hpp"
#include "splitting/instability_check.hpp"

namespace ahat {
namespace detail {
namespace {

class SplittingEngine final : public Engine {
 public:
  SplittingEngine(std::shared_ptr<const Model> split_model, const Certificate& certificate)
      : Engine(applied_to(*split_model, certificate)),
        model_(std::move(split_model)),
        step_(*model_, this->certificate(), work_) {}

  Traits traits() const override { return {.extrapolates = false, .local_rounding = false}; }
  Work work() const override { return work_; }
  const Model& model() const override { return *model_; }

  Status step(double* u, double t, double h) override {
    const FlushSubnormals flush;
    step_.begin(u, {t, h, window()});
    if (const Status status = step_.take(1); status != Status::ok) return status;
    if (run_state().running) instability_check_.follow(step_, run_state().findings);
    step_.accept(u);
    is_controlled_ = false;
    return Status::ok;
  }

  double first_step(const double* u, double t, Accuracy accuracy) override {
    const FlushSubnormals flush;
    set_up_control();
    const bool jumped = std::exchange(at_breakpoint_, false);
    const bool goes_on = is_controlled_ && step_.goes_on(u, t);
    if (goes_on && !jumped) return control_->controller().wanted();
    if (!goes_on) control_->reset();
    step_.begin(u, {t, 0, window()});
    return control_->first_step(accuracy);
  }

  Trial try_step(double* u, double t, double h, Accuracy accuracy) override {
    const FlushSubnormals flush;
    step_.begin(u, {t, h, window()});
    if (step_.take(CompanionControl::own_steps) != Status::ok) {
      return control_->controller().reject_unsolved(h);
    }
    const Trial trial = control_->judge(accuracy);
    if (!trial.accepted) return trial;
    control_->account(accuracy, run_state().findings);
    step_.accept(u);
    is_controlled_ = true;
    return trial;
  }

  void cross_breakpoint() override { at_breakpoint_ = true; }

  void check_output(double t) override {
    if (!run_state().running || !is_controlled_) return;
    Findings& findings = run_state().findings;
    findings.output_error.worsen(step_.lies_inside(t) ? control_->error_inside() : findings.error,
                                 t);
  }

  bool interpolate(double t, double* u) const override {
    const FlushSubnormals flush;
    return step_.interpolate(t, u);
  }

  void serialize(Archive& archive, const double* u) override {
    run_state().serialize(archive);
    step_.serialize(archive, u);
    instability_check_.serialize(archive);
    archive.integer("controlled", is_controlled_);
    if (!is_controlled_) return;
    set_up_control();
    control_->serialize(archive);
  }

 private:
  TimeWindow window() const { return run_state().running ? run_state().window : TimeWindow{}; }

  void set_up_control() {
    if (!control_) control_.emplace(step_, order_on(*model_, certificate().splitting().value()));
  }

  std::shared_ptr<const Model> model_;
  Work work_;
  mutable SplittingStep step_;  ///< whose work space serves interpolation too
  std::optional<CompanionControl> control_;
  InstabilityCheck instability_check_;
  bool is_controlled_ = false;  ///< the last step
  bool at_breakpoint_ = false;
};

}  // namespace
}  // namespace detail

template <StateScalar Scalar>
Splitting<Scalar>::Splitting(const Problem<Scalar>& problem, int order)
    : Splitting(problem, detail::splitting_of_order(*model_of(problem), order)) {}

template <StateScalar Scalar>
Splitting<Scalar>::Splitting(const Problem<Scalar>& problem, const SplittingMethod& method)
    : Stepper<Scalar>(std::make_unique<detail::SplittingEngine>(
          for_splitting(model_of(problem)),
          certify(method, detail::linear_class(*model_of(problem))))) {}

template <StateScalar Scalar>
Splitting<Scalar>::Splitting(const Problem<Scalar>& problem, const SplittingMethod& method,
                             Uncertified)
    : Stepper<Scalar>(std::make_unique<detail::SplittingEngine>(
          for_splitting(model_of(problem)),
          certify(method, detail::linear_class(*model_of(problem)), uncertified))) {}

template class Splitting<double>;
template class Splitting<Complex>;

}  // namespace ahat
