#include "ahat/collocation.hpp"

#include "runge_kutta_engine.hpp"

namespace ahat {
namespace detail {
namespace {

class CollocationEngine final : public RungeKuttaEngine {
 public:
  CollocationEngine(const std::shared_ptr<const Model>& model, const Certificate& certificate,
                    const StepperOptions& options)
      : RungeKuttaEngine(model, certificate, options) {}

 private:
  StepTerms terms_for(StepOrigin /*origin*/, StepControl /*control*/) override {
    return step_.stages().true_terms();
  }

  StepController::Method control_traits() const override {
    const Method& method = certificate().method();
    return {.order = method.order(),
            .stages = method.stages(),
            .least_equal_steps = 1,
            .most_growth = 5};
  }

  bool extrapolates() const override { return false; }
};

}  // namespace
}  // namespace detail

template <StateScalar Scalar>
Collocation<Scalar>::Collocation(const Problem<Scalar>& problem, const Method& method,
                                 const StepperOptions& options)
    : Stepper<Scalar>(std::make_unique<detail::CollocationEngine>(
          model_of(problem), certify(method, problem.problem_class()), options)) {}

template <StateScalar Scalar>
Collocation<Scalar>::Collocation(const Problem<Scalar>& problem, const Method& method, Uncertified,
                                 const StepperOptions& options)
    : Stepper<Scalar>(std::make_unique<detail::CollocationEngine>(
          model_of(problem), certify(method, problem.problem_class(), uncertified), options)) {}

template class Collocation<double>;
template class Collocation<Complex>;

}  // namespace ahat
