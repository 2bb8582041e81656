#include "run/outcome.hpp"

#include "ahat/detail/companion.hpp"

#include "run/stopwatch.hpp"

namespace ahat::app {

Outcome Outcome::of(const IntegrationError& error, double seconds) {
  return {error.summary(), error.failure(), error.what(), seconds};
}

std::string_view Outcome::status() const {
  if (!failure) return "ok";
  return *failure == Failure::blow_up ? "blow-up" : "solver-failed";
}

template <StateScalar Scalar>
Outcome attempt(const Problem<Scalar>& problem, const Scheme& scheme, const Schedule& schedule,
                Vector<Scalar>& u, const std::type_identity_t<Watcher<Scalar>>& watcher) {
  // Methods keep their proofs, so the stepper's own passages through the gate take no time.
  const Certificate certificate = scheme.certify(problem.problem_class());
  if (schedule.tolerance) detail::companion(certificate);
  Stopwatch stopwatch;
  Stepper<Scalar> stepper = scheme.make_stepper(problem);
  const auto watch = [&](const Summary& so_far, const ConstVectorRef<Scalar>& state) {
    if (watcher) stopwatch.without([&] { watcher(stepper, so_far, state); });
  };
  watch({.time = schedule.start, .certified = certificate.certified()}, u);
  try {
    const Summary summary = integrate(stepper, u, schedule, watch);
    return {.summary = summary, .seconds = stopwatch.seconds()};
  } catch (const IntegrationError& error) {
    return Outcome::of(error, stopwatch.seconds());
  }
}

template <StateScalar Scalar>
double relative_error(const Vector<Scalar>& u, const Vector<Scalar>& truth) {
  const Vector<Scalar> difference = u - truth;
  const double size = truth.blueNorm();  // whose squares do not overflow
  return difference.blueNorm() / (size > 0 ? size : 1);
}

template Outcome attempt(const Problem<double>&, const Scheme&, const Schedule&, Vector<double>&,
                         const Watcher<double>&);
template Outcome attempt(const Problem<Complex>&, const Scheme&, const Schedule&, Vector<Complex>&,
                         const Watcher<Complex>&);
template double relative_error(const Vector<double>&, const Vector<double>&);
template double relative_error(const Vector<Complex>&, const Vector<Complex>&);

}  // namespace ahat::app
