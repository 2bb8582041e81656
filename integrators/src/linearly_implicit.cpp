#include "ahat/linearly_implicit.hpp"

#include "ahat/detail/engine.hpp"
#include "ahat/detail/subnormals.hpp"

#include "collocation_step.hpp"
#include "extrapolated_rate.hpp"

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

class LinearlyImplicitEngine final : public Engine {
 public:
  LinearlyImplicitEngine(const std::shared_ptr<const Model>& model, const Certificate& certificate,
                         const StepperOptions& options)
      : Engine(certificate),
        step_(without_reaction(model), certificate, options, work_),
        gamma_(*model, certificate, step_.coefficients(), work_) {}

  std::size_t points() const override { return step_.model().layout().points(); }
  Work work() const override { return work_; }

  std::optional<Failure> step(double* u, double t, double h) override {
    const FlushSubnormals flush;
    if (const auto ratio = step_.begin(u, t, h); ratio && *ratio <= largest_growth) {
      gamma_.advance(step_.state(), t, *ratio);
      return step_.finish(gamma_.frozen_terms(), u);
    }
    // Heat cannot be run backwards for a history, so Γ starts from one collocation step.
    const auto failure = step_.finish(gamma_.true_terms(), u);
    if (!failure) gamma_.start(step_.state(), step_.increments(), t);
    return failure;
  }

  bool interpolate(double t, double* u) const override { return step_.interpolate(t, u); }

 private:
  Work work_;
  CollocationStep step_;
  ExtrapolatedRate gamma_;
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
