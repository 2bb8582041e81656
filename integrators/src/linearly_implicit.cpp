#include "ahat/linearly_implicit.hpp"

#include <algorithm>
#include <cmath>

#include "implicit/extrapolated_rate.hpp"
#include "runge_kutta_engine.hpp"

namespace ahat {
namespace detail {
namespace {

const std::shared_ptr<const Model>& without_reaction(const std::shared_ptr<const Model>& model) {
  if (!model->traits().has_reaction) return model;
  throw InputError("reaction",
                   "a linearly implicit method cannot take a source that depends on u: write it as "
                   "part of the rate, which multiplies u, or use collocation");
}

class LinearlyImplicitEngine final : public RungeKuttaEngine {
 public:
  LinearlyImplicitEngine(const std::shared_ptr<const Model>& model, const Certificate& certificate,
                         const StepperOptions& options)
      : RungeKuttaEngine(without_reaction(model), certificate, options),
        gamma_(*model, certificate, step_.stages().coefficients(), step_.stages().true_terms(),
               work_) {}

  void exchange(Archive& archive, const double* u) override {
    RungeKuttaEngine::exchange(archive, u);
    gamma_.exchange(archive);
    archive.integer("warming_steps", warming_steps_);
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
  StepTerms terms_for(StepOrigin origin, Pacing pacing) override {
    const int stages = certificate().method().stages();
    const bool shorter =
        origin.ratio < 1 && stages > 1 && warming_steps_ == 0 && unsettled_steps_ < 2 * stages;
    starting_ = origin.kind == StepOrigin::Kind::fresh || (origin.ratio != 1 && !shorter) ||
                (origin.kind == StepOrigin::Kind::again && starting_);
    if (starting_) {
      warming_steps_ = pacing == Pacing::controlled ? stages : 1;
      unsettled_steps_ = 0;
    } else {
      if (origin.kind == StepOrigin::Kind::next) advance(pacing);
      if (shorter) {
        gamma_.rescale(origin.ratio);
        unsettled_steps_ += stages;
      }
    }
    return warming_steps_ > 0 ? step_.stages().true_terms() : gamma_.frozen_terms();
  }

  /// Error control keeps within the limit of the extrapolation by itself.
  void advance(Pacing pacing) {
    gamma_.advance(step_.start(), step_.time());
    if (pacing == Pacing::fixed && gamma_.has_gone_astray(step_.start(), step_.size())) {
      run_state().findings.extrapolation.worsen(1, step_.time());
    }
  }

  void conclude() override {
    if (starting_) {
      gamma_.start(step_.start(), step_.stages().increments(),
                   step_.stages().equations().start().time(0));
    }
    if (warming_steps_ > 0) --warming_steps_;
    if (unsettled_steps_ > 0) --unsettled_steps_;
  }

  StepController::Method control_traits() const override {
    const int stages = certificate().method().stages();
    return {.order = std::max(stages, 2),
            .stages = stages,
            .patience = 2 * stages + 1,
            .most_growth = 2,
            .noise_gain = std::exp2(stages - 1)};
  }

  bool extrapolates() const override { return true; }

  ExtrapolatedRate gamma_;
  bool starting_ = true;
  int warming_steps_ = 0;    ///< collocation steps still to come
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
