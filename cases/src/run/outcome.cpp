#include "run/outcome.hpp"

#include <algorithm>
#include <cmath>

#include "ahat/detail/reference_method.hpp"
#include "ahat/detail/resume.hpp"

#include "run/stopwatch.hpp"

namespace ahat::detail::cases {
namespace {

/// The 2-norm of a whole state from the norm of each rank's part. It is scaled, so that no square
/// overflows.
double whole_norm(double own, const Ranks& ranks) {
  const double largest = ranks.largest(own);
  if (!std::isnormal(largest)) return largest;
  return largest * std::sqrt(ranks.sum((own / largest) * (own / largest)));
}

template <class Scalar>
double error_of(const ConstVectorRef<Scalar>& u, const ConstVectorRef<Scalar>& truth,
                const Ranks& ranks) {
  if (ranks.any(!truth.allFinite())) return std::nan("");
  const Vector<Scalar> difference = u - truth;
  const double size = whole_norm(truth.blueNorm(), ranks);
  return whole_norm(difference.blueNorm(), ranks) / (size > 0 ? size : 1);
}

}  // namespace

Outcome Outcome::of(const IntegrationError& error, double seconds) {
  return {error.summary(), error.failure(), error.what(), seconds};
}

std::string_view Outcome::status() const {
  if (!failure) return stopped_by ? "interrupted" : "ok";
  return *failure == Failure::blow_up ? "blow-up" : "solver-failed";
}

template <StateScalar Scalar>
Stepper<Scalar> make_timed_stepper(const Problem<Scalar>& problem, const Integrator& integrator,
                                   const Schedule& schedule, double& seconds) {
  // A method caches its proof. Proving it here keeps that work out of the time that is measured.
  const Certificate certificate = integrator.certify(integrator.class_for(*model_of(problem)));
  if (schedule.tolerance && !integrator.splitting)
    reference_method(certificate, *model_of(problem));
  const Stopwatch stopwatch;
  Stepper<Scalar> stepper = integrator.make_stepper(problem);
  seconds += stopwatch.seconds();
  return stepper;
}

template <StateScalar Scalar>
Outcome try_resume(Stepper<Scalar>& stepper, const Schedule& schedule, Vector<Scalar>& u,
                   const Outcome& begun, StepCallback after_step,
                   const std::type_identity_t<StopCondition<Scalar>>& stop_when) {
  Stopwatch stopwatch;
  const auto seconds = [&] { return begun.seconds + stopwatch.seconds(); };
  const auto observe = [&](const Summary& so_far, const ConstVectorRef<Scalar>& /*u*/) {
    const double taken = seconds();
    Flow flow = Flow::proceed;
    stopwatch.without([&] { flow = after_step(so_far, taken); });
    return flow;
  };
  try {
    return {.summary =
                resume(stepper, u, schedule, begun.summary, observe, begun.initial_peak, stop_when),
            .seconds = seconds()};
  } catch (const IntegrationError& error) {
    return Outcome::of(error, seconds());
  }
}

template <StateScalar Scalar>
Outcome try_integrate(const Problem<Scalar>& problem, const Integrator& integrator,
                      const Schedule& schedule, Vector<Scalar>& u,
                      const std::type_identity_t<StepperCallback<Scalar>>& callback,
                      const std::type_identity_t<StopCondition<Scalar>>& stop_when) {
  Outcome begun{.summary = {.time = schedule.start}};
  Stepper<Scalar> stepper = make_timed_stepper(problem, integrator, schedule, begun.seconds);
  begun.summary.certified = stepper.certificate().certified();
  const auto watch = [&](const Summary& so_far, double /*seconds*/) {
    if (callback) callback(stepper, so_far, u);
    return Flow::proceed;
  };
  watch(begun.summary, begun.seconds);
  return try_resume(stepper, schedule, u, begun, watch, stop_when);
}

template <StateScalar Scalar>
double relative_error(const Vector<Scalar>& u, const Vector<Scalar>& truth, const Ranks& ranks) {
  return error_of<Scalar>(u, truth, ranks);
}

template <StateScalar Scalar>
double worst_error(const Problem<Scalar>& problem, const Vector<Scalar>& u,
                   const Vector<Scalar>& truth, const std::vector<int>& chosen) {
  const Index points = u.size() / problem.fields();
  double worst = 0;
  for (int c = 0; c < problem.fields(); ++c) {
    if (!chosen.empty() && std::ranges::count(chosen, c) == 0) continue;
    const double error =
        error_of<Scalar>(u.segment(c * points, points), truth.segment(c * points, points),
                         model_of(problem)->layout().ranks());
    if (error > worst || std::isnan(error)) worst = error;
  }
  return worst;
}

template Stepper<double> make_timed_stepper(const Problem<double>&, const Integrator&,
                                            const Schedule&, double&);
template Stepper<Complex> make_timed_stepper(const Problem<Complex>&, const Integrator&,
                                             const Schedule&, double&);
template Outcome try_resume(Stepper<double>&, const Schedule&, Vector<double>&, const Outcome&,
                            StepCallback, const StopCondition<double>&);
template Outcome try_resume(Stepper<Complex>&, const Schedule&, Vector<Complex>&, const Outcome&,
                            StepCallback, const StopCondition<Complex>&);
template Outcome try_integrate(const Problem<double>&, const Integrator&, const Schedule&,
                               Vector<double>&, const StepperCallback<double>&,
                               const StopCondition<double>&);
template Outcome try_integrate(const Problem<Complex>&, const Integrator&, const Schedule&,
                               Vector<Complex>&, const StepperCallback<Complex>&,
                               const StopCondition<Complex>&);
template double relative_error(const Vector<double>&, const Vector<double>&, const Ranks&);
template double relative_error(const Vector<Complex>&, const Vector<Complex>&, const Ranks&);
template double worst_error(const Problem<double>&, const Vector<double>&, const Vector<double>&,
                            const std::vector<int>&);
template double worst_error(const Problem<Complex>&, const Vector<Complex>&, const Vector<Complex>&,
                            const std::vector<int>&);

}  // namespace ahat::detail::cases
