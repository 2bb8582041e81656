#include "ahat/integrate.hpp"

#include <cmath>

#include <fmt/core.h>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/engine.hpp"
#include "ahat/detail/model.hpp"
#include "ahat/detail/resume.hpp"

#include "stepping/schedule.hpp"

namespace ahat {
namespace {

Work operator-(const Work& a, const Work& b) {
  return {a.iterations - b.iterations, a.shifted_solves - b.shifted_solves,
          a.factorisations - b.factorisations, a.evaluations - b.evaluations,
          a.newton_steps - b.newton_steps};
}

/// The time loop.
template <class Scalar>
class Run {
 public:
  Run(detail::Engine& engine, VectorRef<Scalar>& u, const Schedule& schedule, const Summary& begun,
      const Observer<Scalar>& observer)
      : engine_(engine),
        u_(u),
        schedule_(schedule),
        observer_(observer),
        before_(engine.work() - begun.work),
        summary_(begun) {
    summary_.certified = engine.certificate().certified();
  }

  Summary with_fixed_steps() {
    const detail::FixedSteps plan = detail::plan_steps(schedule_, summary_.time);
    for (std::int64_t n = plan.taken + 1; n <= plan.count; ++n) {
      const bool last = n == plan.count;
      const double h = last ? plan.last : plan.size;
      if (const auto failure = engine_.step(state(), summary_.time, h)) {
        throw detail::step_error(*failure, so_far(), h);
      }
      const double t = plan.time(n);
      if (reach(last ? schedule_.end : t) == Flow::stop) break;
    }
    return so_far();
  }

  Summary with_error_control(std::optional<double> initial_peak) {
    const detail::Accuracy accuracy{*schedule_.tolerance, schedule_.end - schedule_.start};
    const double initial_size = initial_peak ? *initial_peak : peak();
    detail::ControlledSteps steps(schedule_.end);
    double wanted = engine_.first_step(state(), summary_.time, accuracy);
    while (summary_.time < schedule_.end) {
      const auto [h, reached] = steps.next(summary_.time, wanted);
      if (!(h > 0)) throw detail::collapse_error(so_far(), initial_size, peak());
      const detail::Trial trial = engine_.try_step(state(), summary_.time, h, accuracy);
      wanted = trial.next_step;
      if (!trial.accepted) {
        ++summary_.rejected_steps;
      } else if (reach(reached) == Flow::stop) {
        break;
      }
    }
    return so_far();
  }

 private:
  double* state() { return detail::doubles(u_.data()); }
  double peak() const { return engine_.model().layout().ranks().largest(u_.cwiseAbs().maxCoeff()); }

  const Summary& so_far() {
    summary_.work = engine_.work() - before_;
    return summary_;
  }

  Flow reach(double t) {
    ++summary_.steps;
    summary_.time = t;
    return observer_(so_far(), u_);
  }

  detail::Engine& engine_;
  VectorRef<Scalar>& u_;
  const Schedule& schedule_;
  const Observer<Scalar>& observer_;
  Work before_;
  Summary summary_;
};

}  // namespace

template <StateScalar Scalar>
Summary detail::resume(Stepper<Scalar>& stepper, std::type_identity_t<VectorRef<Scalar>> u,
                       const Schedule& schedule, const Summary& so_far,
                       const std::type_identity_t<Observer<Scalar>>& observer,
                       std::optional<double> initial_peak) {
  detail::Engine& engine = engine_of(stepper);
  detail::require_valid(schedule);
  if (schedule.end < so_far.time) {
    throw InputError(
        "end", fmt::format("end = {}: the run is already at t = {}", schedule.end, so_far.time));
  }
  detail::require_size(u.size(), engine.points());
  detail::require_finite(u);

  Run<Scalar> run(engine, u, schedule, so_far, observer);
  const bool controlled = schedule.tolerance && schedule.end > so_far.time;
  return controlled ? run.with_error_control(initial_peak) : run.with_fixed_steps();
}

template <StateScalar Scalar>
Summary integrate(Stepper<Scalar>& stepper, std::type_identity_t<VectorRef<Scalar>> u,
                  const Schedule& schedule,
                  const std::type_identity_t<Observer<Scalar>>& observer) {
  return detail::resume(stepper, u, schedule, {.time = schedule.start}, observer);
}

template Summary detail::resume(Stepper<double>&, VectorRef<double>, const Schedule&,
                                const Summary&, const Observer<double>&, std::optional<double>);
template Summary detail::resume(Stepper<Complex>&, VectorRef<Complex>, const Schedule&,
                                const Summary&, const Observer<Complex>&, std::optional<double>);
template Summary integrate(Stepper<double>&, VectorRef<double>, const Schedule&,
                           const Observer<double>&);
template Summary integrate(Stepper<Complex>&, VectorRef<Complex>, const Schedule&,
                           const Observer<Complex>&);

}  // namespace ahat
