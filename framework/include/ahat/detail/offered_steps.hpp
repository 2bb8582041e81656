#pragma once

#include <cstdint>
#include <limits>

#include "ahat/stepper.hpp"

namespace ahat::detail {

/// Error control under another library's time loop, which offers a step and takes yes or no for an
/// answer. Such a loop tells where it will stop only by cutting an offer short. So after each step
/// this asks for the length of many, and declines that at no cost in favour of the step that
/// integrate() would take there. An interval is then crossed in equal steps.
template <StateScalar Scalar>
class OfferedSteps {
 public:
  /// As in Accuracy. Throws InputError.
  OfferedSteps(double tolerance, double span);

  /// Advances u and t by dt, or returns false. Either way dt becomes the next to offer.
  bool consider(Stepper<Scalar>& stepper, VectorRef<Scalar> u, double& t, double& dt);

 private:
  void begin(Stepper<Scalar>& stepper, VectorRef<Scalar>& u, double t);
  void plan(Stepper<Scalar>& stepper, const VectorRef<Scalar>& u);
  void count_step();

  double tolerance_;
  double span_;
  Summary so_far_{.time = std::numeric_limits<double>::infinity()};  ///< at the last step's start
  double start_ = 0;
  double initial_peak_ = 0;
  bool declined_ = false;  ///< the last offer
  double wanted_ = 0;      ///< by error control
  double horizon_ = 0;     ///< the end of the offer
  double step_ = 0;        ///< that is planned
  double step_end_ = 0;
  double foresight_ = 0;  ///< in steps
  std::int64_t steps_at_stop_ = 0;
};

extern template class OfferedSteps<double>;
extern template class OfferedSteps<Complex>;

}  // namespace ahat::detail
