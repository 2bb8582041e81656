#include "ahat/linearly_implicit.hpp"

#include <algorithm>
#include <cmath>

#include "implicit/extrapolated_rate.hpp"
#include "runge_kutta_engine.hpp"

namespace ahat {
namespace detail {
namespace {

const std::shared_ptr<const Model>& with_rate(const std::shared_ptr<const Model>& model) {
  model->term().require_rate();
  return model;
}

class LinearlyImplicitEngine final : public RungeKuttaEngine {
 public:
  LinearlyImplicitEngine(const std::shared_ptr<const Model>& model, const Certificate& certificate,
                         const StepperOptions& options)
      : RungeKuttaEngine(with_rate(model), certificate, options),
        gamma_(*model, certificate, step_.stages().coefficients(), step_.stages().true_terms(),
               work_) {}

  void serialize(Archive& archive, const double* u) override {
    RungeKuttaEngine::serialize(archive, u);
    gamma_.serialize(archive);
    archive.integer("warming_steps", startup_steps_);
    archive.integer("unsettled_steps", unsettled_steps_);
  }

 private:
  /// Heat cannot be run backwards for a history, so Γ starts from one collocation step. For the
  /// next s steps it then magnifies the stages' errors a thousandfold, which error control would
  /// take for the method's; so under control those are collocation steps too.
  ///
  /// A shorter step rescales Γ, unless such changes pile up, which is unstable. A longer one would
  /// stretch it beyond its data, and starts again. So does any change with one stage: Besse's
  /// method would never damp the mode that it excites.
  StepTerms terms_for(StepOrigin origin, StepControl control) override {
    const int stages = certificate().method().stages();
    const bool shorter =
        origin.ratio < 1 && stages > 1 && startup_steps_ == 0 && unsettled_steps_ < 2 * stages;
    starting_ = origin.kind == StepOrigin::Kind::fresh || (origin.ratio != 1 && !shorter) ||
                (origin.kind == StepOrigin::Kind::again && starting_);
    if (starting_) {
      startup_steps_ = control == StepControl::controlled ? stages : 1;
      unsettled_steps_ = 0;
    } else {
      if (origin.kind == StepOrigin::Kind::next) advance(control);
      if (shorter) {
        gamma_.rescale(origin.ratio);
        unsettled_steps_ += stages;
      }
    }
    return startup_steps_ > 0 ? step_.stages().true_terms() : gamma_.frozen_terms();
  }

  /// Error control keeps within the limit of the extrapolation by itself.
  void advance(StepControl control) {
    gamma_.advance(step_.start(), step_.time());
    if (control == StepControl::fixed && gamma_.is_unstable(step_.start(), step_.size())) {
      run_state().findings.extrapolation.worsen(1, step_.time());
    }
  }

  void conclude() override {
    if (starting_) {
      gamma_.start(step_.start(), step_.stages().increments(),
                   step_.stages().equations().start().time(0));
    }
    if (startup_steps_ > 0) --startup_steps_;
    if (unsettled_steps_ > 0) --unsettled_steps_;
  }

  StepController::Method control_traits() const override {
    const int stages = certificate().method().stages();
    return {.order = std::max(stages, 2),
            .stages = stages,
            .least_equal_steps = 2 * stages + 1,
            .most_growth = 2,
            .noise_amplification = std::exp2(stages - 1)};
  }

  bool extrapolates() const override { return true; }

  ExtrapolatedRate gamma_;
  bool starting_ = true;
  int startup_steps_ = 0;    ///< collocation steps still to come
  int unsettled_steps_ = 0;  ///< each rescaling takes s steps to die away
};

}  // namespace
}  // namespace detail

template <StateScalar Scalar>
LinearlyImplicit<Scalar>::LinearlyImplicit(const Problem<Scalar>& problem,
                                           const Relaxation& relaxation,
                                           const StepperOptions& options)
    : Stepper<Scalar>(std::make_unique<detail::LinearlyImplicitEngine>(
          model_of(problem), certify(relaxation, problem.problem_class()), options)) {}

template <StateScalar Scalar>
LinearlyImplicit<Scalar>::LinearlyImplicit(const Problem<Scalar>& problem,
                                           const Relaxation& relaxation, Uncertified,
                                           const StepperOptions& options)
    : Stepper<Scalar>(std::make_unique<detail::LinearlyImplicitEngine>(
          model_of(problem), certify(relaxation, problem.problem_class(), uncertified), options)) {}

template class LinearlyImplicit<double>;
template class LinearlyImplicit<Complex>;

}  // namespace ahat
