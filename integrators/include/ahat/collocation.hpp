#pragma once

#include "ahat/certificate.hpp"
#include "ahat/method.hpp"
#include "ahat/problem.hpp"
#include "ahat/stepper.hpp"

namespace ahat {

/// Collocation Runge–Kutta: each step solves Z = h A F(u + Z) for the increments of its stages.
template <StateScalar Scalar>
class Collocation : public Stepper<Scalar> {
 public:
  /// Throws StabilityError unless the method is proved stable for the problem's class.
  Collocation(const Problem<Scalar>& problem, const Method& method,
              const StepperOptions& options = {});

  Collocation(const Problem<Scalar>& problem, const Method& method, Uncertified,
              const StepperOptions& options = {});
};

extern template class Collocation<double>;
extern template class Collocation<Complex>;

}  // namespace ahat
