#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "ahat/integrate.hpp"

#include "case/scheme.hpp"

namespace ahat::app {

/// How a run ended.
struct Outcome {
  Summary summary{};  ///< up to the last good step
  std::optional<Failure> failure{};
  std::string message{};  ///< of the failure, with its time and step
  double seconds = 0;     ///< making the stepper and stepping, without the watcher

  static Outcome of(const IntegrationError& error, double seconds = 0);

  /// "ok", "blow-up" or "solver-failed".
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

/// ‖u − truth‖/‖truth‖ in l2, or ‖u‖ if the truth is 0.
template <StateScalar Scalar>
double relative_error(const Vector<Scalar>& u, const Vector<Scalar>& truth);

}  // namespace ahat::app
