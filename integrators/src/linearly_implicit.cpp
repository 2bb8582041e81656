#include "ahat/linearly_implicit.hpp"

#include <algorithm>

#include "extrapolated_rate.hpp"
#include "runge_kutta_engine.hpp"

namespace ahat {
namespace detail {
namespace {

/// A longer step than this many times the last would stretch γ too far beyond its data.
constexpr double largest_growth = 3;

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

 private:
  /// Heat cannot be run backwards for a history, so Γ starts from one collocation step.
  StepTerms terms_for(Sequel sequel) override {
    const bool retry = sequel.kind == Sequel::Kind::again;
    starting_ = sequel.kind == Sequel::Kind::fresh || sequel.ratio > largest_growth ||
                (retry && (starting_ || retried_));
    retried_ = retry;
    if (starting_) return step_.stages().true_terms();
    retry ? gamma_.rescale(sequel.ratio)
          : gamma_.advance(step_.start(), step_.time(), sequel.ratio);
    return gamma_.frozen_terms();
  }

  void conclude() override {
    if (starting_) gamma_.start(step_.start(), step_.stages().increments(), step_.time());
  }

  StepControl::Method traits() const override {
    const int stages = certificate().method().stages();
    return {.order = std::max(stages, 2), .patience = stages, .most_growth = 2};
  }

  ExtrapolatedRate gamma_;
  bool starting_ = true;
  bool retried_ = false;  ///< a step that fails twice is no longer helped by its history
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
