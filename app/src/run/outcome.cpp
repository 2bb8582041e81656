#include "run/outcome.hpp"

#include <cmath>

#include "ahat/detail/reference_method.hpp"
#include "ahat/detail/resume.hpp"

#include "run/stopwatch.hpp"

namespace ahat::app {
namespace {

/// From the norms of the ranks' parts, without squares that overflow.
double whole_norm(double own, const detail::Ranks& ranks) {
  const double largest = ranks.largest(own);
  if (!std::isnormal(largest)) return largest;
  return largest * std::sqrt(ranks.sum((own / largest) * (own / largest)));
}

}  // namespace

Outcome Outcome::of(const IntegrationError& error, double seconds) {
  return {error.summary(), error.failure(), error.what(), seconds};
}

std::string_view Outcome::status() const {
  if (!failure) return signal != 0 ? "interrupted" : "ok";
  return *failure == Failure::blow_up ? "blow-up" : "solver-failed";
}

template <StateScalar Scalar>
Stepper<Scalar> make_timed_stepper(const Problem<Scalar>& problem, const Scheme& scheme,
                                   const Schedule& schedule, double& seconds) {
  // Methods keep their proofs, so the stepper's own passages through the gate take no time.
  const Certificate certificate = scheme.certify(problem.problem_class());
  if (schedule.tolerance) detail::reference_method(certificate, *model_of(problem));
  const Stopwatch stopwatch;
  Stepper<Scalar> stepper = scheme.make_stepper(problem);
  seconds += stopwatch.seconds();
  return stepper;
}

template <StateScalar Scalar>
Outcome carry_on(Stepper<Scalar>& stepper, const Schedule& schedule, Vector<Scalar>& u,
                 const Outcome& begun, StepCallback after_step) {
  Stopwatch stopwatch;
  const auto seconds = [&] { return begun.seconds + stopwatch.seconds(); };
  const auto observe = [&](const Summary& so_far, const ConstVectorRef<Scalar>& /*u*/) {
    const double taken = seconds();
    Flow flow = Flow::proceed;
    stopwatch.without([&] { flow = after_step(so_far, taken); });
    return flow;
  };
  try {
    return {
        .summary = detail::resume(stepper, u, schedule, begun.summary, observe, begun.initial_peak),
        .seconds = seconds()};
  } catch (const IntegrationError& error) {
    return Outcome::of(error, seconds());
  }
}

template <StateScalar Scalar>
Outcome attempt(const Problem<Scalar>& problem, const Scheme& scheme, const Schedule& schedule,
                Vector<Scalar>& u, const std::type_identity_t<Watcher<Scalar>>& watcher) {
  Outcome begun{.summary = {.time = schedule.start}};
  Stepper<Scalar> stepper = make_timed_stepper(problem, scheme, schedule, begun.seconds);
  begun.summary.certified = stepper.certificate().certified();
  const auto watch = [&](const Summary& so_far, double /*seconds*/) {
    if (watcher) watcher(stepper, so_far, u);
    return Flow::proceed;
  };
  watch(begun.summary, begun.seconds);
  return carry_on(stepper, schedule, u, begun, watch);
}

template <StateScalar Scalar>
double relative_error(const Vector<Scalar>& u, const Vector<Scalar>& truth,
                      const detail::Ranks& ranks) {
  const Vector<Scalar> difference = u - truth;
  const double size = whole_norm(truth.blueNorm(), ranks);
  return whole_norm(difference.blueNorm(), ranks) / (size > 0 ? size : 1);
}

template Stepper<double> make_timed_stepper(const Problem<double>&, const Scheme&, const Schedule&,
                                            double&);
template Stepper<Complex> make_timed_stepper(const Problem<Complex>&, const Scheme&,
                                             const Schedule&, double&);
template Outcome carry_on(Stepper<double>&, const Schedule&, Vector<double>&, const Outcome&,
                          StepCallback);
template Outcome carry_on(Stepper<Complex>&, const Schedule&, Vector<Complex>&, const Outcome&,
                          StepCallback);
template Outcome attempt(const Problem<double>&, const Scheme&, const Schedule&, Vector<double>&,
                         const Watcher<double>&);
template Outcome attempt(const Problem<Complex>&, const Scheme&, const Schedule&, Vector<Complex>&,
                         const Watcher<Complex>&);
template double relative_error(const Vector<double>&, const Vector<double>&, const detail::Ranks&);
template double relative_error(const Vector<Complex>&, const Vector<Complex>&,
                               const detail::Ranks&);

}  // namespace ahat::app
