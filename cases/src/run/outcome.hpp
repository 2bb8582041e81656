#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/detail/function_ref.hpp"
#include "ahat/detail/ranks.hpp"
#include "ahat/integrate.hpp"

#include "case/integrator.hpp"

namespace ahat::detail::cases {

/// How a run ended.
struct Outcome {
  Summary summary{};  ///< up to the last good step
  std::optional<Failure> failure{};
  std::string message{};                    ///< of the failure, with its time and step
  double seconds = 0;                       ///< making the stepper and stepping, without callbacks
  std::optional<std::string> stopped_by{};  ///< who stopped it before its end
  std::optional<double> initial_peak{};     ///< of |u|, for a run that goes on from a later state

  static Outcome of(const IntegrationError& error, double seconds = 0);

  /// The end may be the moment at which time.stop_when holds.
  bool reached_end() const { return !failure && !stopped_by; }

  /// "ok", "blow-up", "solver-failed" or "interrupted".
  std::string_view status() const;
};

/// Called once the stepper exists, with no steps taken, and then after each step.
template <class Scalar>
using StepperCallback =
    std::function<void(const Stepper<Scalar>&, const Summary&, const ConstVectorRef<Scalar>&)>;

/// Makes a stepper and advances u to the end of the schedule. If a step fails, it leaves u at the
/// last good state, and returns the failure in place of throwing it.
template <StateScalar Scalar>
Outcome try_integrate(const Problem<Scalar>& problem, const Integrator& integrator,
                      const Schedule& schedule, Vector<Scalar>& u,
                      const std::type_identity_t<StepperCallback<Scalar>>& callback,
                      const std::type_identity_t<StopCondition<Scalar>>& stop_when = {});

/// Makes a stepper, and adds the time that this takes to `seconds`.
template <StateScalar Scalar>
Stepper<Scalar> make_timed_stepper(const Problem<Scalar>& problem, const Integrator& integrator,
                                   const Schedule& schedule, double& seconds);

/// Called after each step, with the run so far and the seconds that it has taken.
using StepCallback = FunctionRef<Flow(const Summary& so_far, double seconds)>;

/// Advances u from where `begun` ended, until the schedule ends, a step fails, the callback stops
/// the run or the condition holds.
template <StateScalar Scalar>
Outcome try_resume(Stepper<Scalar>& stepper, const Schedule& schedule, Vector<Scalar>& u,
                   const Outcome& begun, StepCallback after_step,
                   const std::type_identity_t<StopCondition<Scalar>>& stop_when = {});

/// ‖u − truth‖/‖truth‖ in l2, or ‖u‖ if the truth is 0.
template <StateScalar Scalar>
double relative_error(const Vector<Scalar>& u, const Vector<Scalar>& truth,
                      const Ranks& ranks = Ranks::alone());

/// The largest relative_error() of a field, among those `chosen` or else among all.
template <StateScalar Scalar>
double worst_error(const Problem<Scalar>& problem, const Vector<Scalar>& u,
                   const Vector<Scalar>& truth, const std::vector<int>& chosen = {});

}  // namespace ahat::detail::cases
