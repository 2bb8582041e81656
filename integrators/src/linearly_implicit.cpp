#include "ahat/linearly_implicit.hpp"

#include <algorithm>

#include "extrapolated_rate.hpp"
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
  }

 private:
  /// Heat cannot be run backwards for a history, so Γ starts from one collocation step. It starts
  /// so again when the size changes: rescaling Γ would excite the other modes of D, which Besse's
  /// method never damps, and at eight stages repeated changes make them grow.
  StepTerms terms_for(Sequel sequel) override {
    starting_ = sequel != Sequel::same_size;
    if (starting_) return step_.stages().true_terms();
    gamma_.advance(step_.start(), step_.time());
    return gamma_.frozen_terms();
  }

  void conclude() override {
    if (starting_) gamma_.start(step_.start(), step_.stages().increments(), step_.time());
  }

  StepControl::Method traits() const override {
    const int stages = certificate().method().stages();
    return {.order = std::max(stages, 2), .patience = stages + 2, .most_growth = 2};
  }

  ExtrapolatedRate gamma_;
  bool starting_ = true;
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
