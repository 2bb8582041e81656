#include "ahat/stepper.hpp"

#include <utility>

#include <fmt/format.h>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/engine.hpp"
#include "ahat/detail/model.hpp"

#include "stepping/diagnosis.hpp"
#include "stepping/schedule.hpp"

namespace ahat {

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
  detail::require_size(u.size(), engine_->model().size());
  detail::require_step(t, h);
  const detail::Status status = engine_->step(detail::doubles(u.data()), t, h);
  if (status == detail::Status::ok) return;
  detail::require_finite(u);
  const Summary so_far{.time = t, .certified = certificate().certified(), .work = work()};
  throw detail::step_error(*engine_, status, so_far, h, u.cwiseAbs().maxCoeff());
}

template <StateScalar Scalar>
Vector<Scalar> Stepper<Scalar>::interpolate(double t) const {
  Vector<Scalar> u(engine_->model().size());
  if (!engine_->interpolate(t, detail::doubles(u.data()))) {
    throw InputError(
        fmt::format("cannot interpolate at t = {}: it is not within the last step", t));
  }
  engine_->check_output(t);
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
