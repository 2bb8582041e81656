#include "run/outcome.hpp"

#include <cmath>

#include "ahat/detail/companion.hpp"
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
Outcome carry_on(const Problem<Scalar>& problem, const Scheme& scheme, const Schedule& schedule,
                 Vector<Scalar>& u, Outcome so_far,
                 const std::type_identity_t<Pilot<Scalar>>& pilot) {
  // Methods keep their proofs, so the stepper's own passages through the gate take no time.
  const Certificate certificate = scheme.certify(problem.problem_class());
  if (schedule.tolerance) detail::companion(certificate);
  Summary begun = so_far.summary;
  begun.certified = certificate.certified();
  Stopwatch stopwatch;
  Stepper<Scalar> stepper = scheme.make_stepper(problem);
  const double earlier_seconds = so_far.seconds;
  const auto watch = [&](const Summary& summary, const ConstVectorRef<Scalar>& /*u*/) {
    Flow flow = Flow::proceed;
    so_far.summary = summary;
    so_far.seconds = earlier_seconds + stopwatch.seconds();
    stopwatch.without([&] { flow = pilot(stepper, so_far); });
    return flow;
  };
  watch(begun, u);
  try {
    detail::resume(stepper, u, schedule, begun, watch, so_far.initial_peak);
    return so_far;
  } catch (const IntegrationError& error) {
    return Outcome::of(error, earlier_seconds + stopwatch.seconds());
  }
}

template <StateScalar Scalar>
Outcome attempt(const Problem<Scalar>& problem, const Scheme& scheme, const Schedule& schedule,
                Vector<Scalar>& u, const std::type_identity_t<Watcher<Scalar>>& watcher) {
  return carry_on(problem, scheme, schedule, u, {.summary = {.time = schedule.start}},
                  [&](const Stepper<Scalar>& stepper, const Outcome& so_far) {
                    if (watcher) watcher(stepper, so_far.summary, u);
                    return Flow::proceed;
                  });
}

template <StateScalar Scalar>
double relative_error(const Vector<Scalar>& u, const Vector<Scalar>& truth,
                      const detail::Ranks& ranks) {
  const Vector<Scalar> difference = u - truth;
  const double size = whole_norm(truth.blueNorm(), ranks);
  return whole_norm(difference.blueNorm(), ranks) / (size > 0 ? size : 1);
}

template Outcome carry_on(const Problem<double>&, const Scheme&, const Schedule&, Vector<double>&,
                          Outcome, const Pilot<double>&);
template Outcome carry_on(const Problem<Complex>&, const Scheme&, const Schedule&, Vector<Complex>&,
                          Outcome, const Pilot<Complex>&);
template Outcome attempt(const Problem<double>&, const Scheme&, const Schedule&, Vector<double>&,
                         const Watcher<double>&);
template Outcome attempt(const Problem<Complex>&, const Scheme&, const Schedule&, Vector<Complex>&,
                         const Watcher<Complex>&);
template double relative_error(const Vector<double>&, const Vector<double>&, const detail::Ranks&);
template double relative_error(const Vector<Complex>&, const Vector<Complex>&,
                               const detail::Ranks&);

}  // namespace ahat::app
