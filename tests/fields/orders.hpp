#pragma once

#include <cmath>
#include <cstdint>

#include "ahat/ahat.hpp"

#include "support/errors.hpp"

namespace ahat::testing {

/// The state that a stepper reaches from u.
template <class Scalar>
Vector<Scalar> end_state(Stepper<Scalar>&& stepper, Vector<Scalar> u, const Schedule& schedule) {
  integrate(stepper, u, schedule);
  return u;
}

/// The order that so many steps and twice as many show. make() gives a new stepper.
template <class Scalar, class MakeStepper>
double measured_order(const MakeStepper& make, const Vector<Scalar>& start,
                      const Vector<Scalar>& truth, double end, std::int64_t steps) {
  const auto error = [&](std::int64_t count) {
    return relative_error(end_state<Scalar>(make(), start, {.end = end, .steps = count}), truth);
  };
  return std::log2(error(steps) / error(2 * steps));
}

}  // namespace ahat::testing
