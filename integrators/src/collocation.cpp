#include "ahat/collocation.hpp"

#include "ahat/detail/engine.hpp"
#include "ahat/detail/subnormals.hpp"

#include "collocation_step.hpp"

namespace ahat {
namespace detail {
namespace {

class CollocationEngine final : public Engine {
 public:
  CollocationEngine(const std::shared_ptr<const Model>& model, const Certificate& certificate,
                    const StepperOptions& options)
      : Engine(certificate),
        step_(model, certificate, options, work_),
        at_stages_(model->term(step_.increments().count())),
        at_start_(model->term(1)) {}

  std::size_t points() const override { return step_.model().layout().points(); }
  Work work() const override { return work_; }

  std::optional<Failure> step(double* u, double t, double h) override {
    const FlushSubnormals flush;
    step_.begin(u, t, h);
    return step_.finish({at_stages_.get(), at_start_.get()}, u);
  }

  bool interpolate(double t, double* u) const override { return step_.interpolate(t, u); }

 private:
  Work work_;
  CollocationStep step_;
  std::unique_ptr<Term> at_stages_;
  std::unique_ptr<Term> at_start_;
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
