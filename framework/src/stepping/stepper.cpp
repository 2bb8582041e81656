#include "ahat/stepper.hpp"

#include <utility>

#include <fmt/core.h>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/engine.hpp"

#include "stepping/schedule.hpp"

namespace ahat {

IntegrationError detail::step_error(Failure failure, const Summary& so_far, double h) {
  const std::string where = fmt::format("in step {}, from t = {:.9g} to {:.9g}", so_far.steps + 1,
                                        so_far.time, so_far.time + h);
  std::string message =
      failure == Failure::blow_up
          ? "the solution stopped being finite " + where
          : "the stage equations could not be solved " + where +
                ": the step is too long for the nonlinear term, or the solution is blowing up";
  if (!so_far.certified) message += ". The method is not certified, and may be the cause";
  return {failure, so_far, message};
}

template <StateScalar Scalar>
Stepper<Scalar>::Stepper(std::unique_ptr<detail::Engine> engine) : engine_(std::move(engine)) {}

template <StateScalar Scalar>
Stepper<Scalar>::Stepper(Stepper&&) noexcept = default;

template <StateScalar Scalar>
Stepper<Scalar>& Stepper<Scalar>::operator=(Stepper&&) noexcept = default;

template <StateScalar Scalar>
Stepper<Scalar>::~Stepper() = default;

template <StateScalar Scalar>
void Stepper<Scalar>::step(VectorRef<Scalar> u, double t, double h) {
  detail::require_size(u.size(), engine_->points());
  detail::require_step(t, h);
  if (const auto failure = engine_->step(detail::doubles(u.data()), t, h)) {
    detail::require_finite(u);
    const Summary so_far{.time = t, .certified = certificate().certified(), .work = work()};
    throw detail::step_error(*failure, so_far, h);
  }
}

template <StateScalar Scalar>
Vector<Scalar> Stepper<Scalar>::interpolate(double t) const {
  Vector<Scalar> u(engine_->points());
  if (!engine_->interpolate(t, detail::doubles(u.data()))) {
    throw InputError(
        fmt::format("cannot interpolate at t = {}: it is not within the last step", t));
  }
  return u;
}

template <StateScalar Scalar>
const Certificate& Stepper<Scalar>::certificate() const {
  return engine_->certificate();
}

template <StateScalar Scalar>
Work Stepper<Scalar>::work() const {
  return engine_->work();
}

template class Stepper<double>;
template class Stepper<Complex>;

}  // namespace ahat
