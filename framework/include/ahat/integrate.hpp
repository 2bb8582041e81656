#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <type_traits>

#include "ahat/stepper.hpp"
#include "ahat/summary.hpp"

namespace ahat {

/// The interval of a run and its steps. Give either `steps` or `step`.
struct Schedule {
  double start = 0;
  double end = 0;
  std::optional<std::int64_t> steps{};  ///< this many equal steps
  std::optional<double> step{};         ///< steps of this size; the last is cut short at `end`
};

/// Called after each step, with the run so far and the state that it has reached.
template <class Scalar>
using Observer = std::function<void(const Summary&, const ConstVectorRef<Scalar>&)>;

/// Advances u from `start` to exactly `end`. Throws InputError for a bad schedule or state, and
/// IntegrationError, with u at the last good step, if the solution or its iteration breaks down.
template <StateScalar Scalar>
Summary integrate(Stepper<Scalar>& stepper, std::type_identity_t<VectorRef<Scalar>> u,
                  const Schedule& schedule,
                  const std::type_identity_t<Observer<Scalar>>& observer = {});

}  // namespace ahat
