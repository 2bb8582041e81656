#pragma once

#include <optional>

#include "ahat/integrate.hpp"

namespace ahat::detail {

/// integrate(), for a run that has come as far as `so_far` and whose stepper has been restored
/// through Engine::serialize. With the schedule that the run began with, it takes the very steps
/// that remained. Fixed steps that do not pass through `so_far.time` start anew from there.
/// A blow-up is judged against `initial_peak`, the largest |u| when the run began.
template <StateScalar Scalar>
Summary resume(Stepper<Scalar>& stepper, std::type_identity_t<VectorRef<Scalar>> u,
               const Schedule& schedule, const Summary& so_far,
               const std::type_identity_t<Observer<Scalar>>& observer = {},
               std::optional<double> initial_peak = {},
               const std::type_identity_t<StopCondition<Scalar>>& stop_when = {});

}  // namespace ahat::detail
