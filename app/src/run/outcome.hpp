#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "ahat/detail/ranks.hpp"
#include "ahat/integrate.hpp"

#include "case/scheme.hpp"

namespace ahat::app {

/// How a run ended.
struct Outcome {
  Summary summary{};  ///< up to the last good step
  std::optional<Failure> failure{};
  std::string message{};                 ///< of the failure, with its time and step
  double seconds = 0;                    ///< making the stepper and stepping, without the watcher
  int signal = 0;                        ///< that stopped it before its end
  std::optional<double> initial_peak{};  ///< of |u|, for a run that goes on from a later state

  static Outcome of(const IntegrationError& error, double seconds = 0);

  bool reached_end() const { return !failure && signal == 0; }

  /// "ok", "blow-up", "solver-failed" or "interrupted".
  std::string_view status() const;
};

/// Called once the stepper exists, with no steps taken, and then after each step.
template <class Scalar>
using Watcher =
    std::function<void(const Stepper<Scalar>&, const Summary&, const ConstVectorRef<Scalar>&)>;

/// Makes a stepper and advances u to the end of the schedule, or to its last good state.
template <StateScalar Scalar>
Outcome attempt(const Problem<Scalar>& problem, const Scheme& scheme, const Schedule& schedule,
                Vector<Scalar>& u, const std::type_identity_t<Watcher<Scalar>>& watcher);

/// A Watcher that may restore the stepper in its first call, and stop the run in a later one.
template <class Scalar>
using Pilot = std::function<Flow(Stepper<Scalar>&, const Outcome&)>;

/// attempt(), for a run that has come as far as `so_far`.
template <StateScalar Scalar>
Outcome carry_on(const Problem<Scalar>& problem, const Scheme& scheme, const Schedule& schedule,
                 Vector<Scalar>& u, Outcome so_far,
                 const std::type_identity_t<Pilot<Scalar>>& pilot);

/// ‖u − truth‖/‖truth‖ in l2, or ‖u‖ if the truth is 0.
template <StateScalar Scalar>
double relative_error(const Vector<Scalar>& u, const Vector<Scalar>& truth,
                      const detail::Ranks& ranks = detail::Ranks::alone());

}  // namespace ahat::app
