// Boost.Odeint's explicit Runge–Kutta methods.

#include <algorithm>
#include <cmath>

#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/generation/generation_controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/generation/generation_runge_kutta_dopri5.hpp>
#include <boost/numeric/odeint/stepper/generation/generation_runge_kutta_fehlberg78.hpp>

#include "peer.hpp"

namespace ahat::peers {
namespace {

namespace ode = boost::numeric::odeint;
using Dopri5 = ode::runge_kutta_dopri5<Reals>;
using Fehlberg78 = ode::runge_kutta_fehlberg78<Reals>;

auto system_of(Workload& workload) {
  return [&workload](const Reals& y, Reals& f, double) { workload.rhs(y.data(), f.data()); };
}

/// The tolerance is absolute, in units of the initial state's largest value.
template <class Stepper>
Cost run_controlled(Workload& workload, double tolerance) {
  const Stopwatch stopwatch;
  workload.enter();
  double largest = 0;
  for (const double value : workload.u) largest = std::max(largest, std::abs(value));
  const auto steps =
      ode::integrate_adaptive(ode::make_controlled(tolerance * largest, 0.0, Stepper()),
                              system_of(workload), workload.u, 0.0, workload.end, 1e-4);
  workload.leave();
  return {stopwatch.seconds(), static_cast<long>(steps)};
}

Cost run_fixed_steps(Workload& workload, double steps) {
  const Stopwatch stopwatch;
  workload.enter();
  Fehlberg78 stepper;
  for (long k = 0; k < std::lround(steps); ++k) {
    stepper.do_step(system_of(workload), workload.u, 0.0, workload.end / steps);
  }
  workload.leave();
  return {stopwatch.seconds(), std::lround(steps)};
}

}  // namespace

Library odeint() {
  return {"Boost.Odeint",
          false,
          {{"dopri5", Parameter::tolerance, run_controlled<Dopri5>},
           {"fehlberg78", Parameter::tolerance, run_controlled<Fehlberg78>},
           {"fehlberg78-fixed", Parameter::steps, run_fixed_steps}}};
}

}  // namespace ahat::peers
