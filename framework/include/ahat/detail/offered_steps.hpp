#pragma once

#include <cstdint>
#include <limits>

#include "ahat/stepper.hpp"

namespace ahat::detail {

/// Error control under another library's time loop, which offers a step to accept or reject. Such a
/// loop reveals its next stop only by shortening an offer. So after each step this asks for the
/// length of many steps, rejects that offer at no cost, and proposes the step that integrate()
/// would take. An interval is then crossed in equal steps.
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
  bool declined_ = false;  ///< whether the last offer was rejected
  double wanted_ = 0;      ///< the step that error control asks for
  double horizon_ = 0;     ///< the end of the offer
  double step_ = 0;        ///< the planned step
  double step_end_ = 0;
  double foresight_ = 0;  ///< how many steps ahead it looks for a stop
  std::int64_t steps_at_stop_ = 0;
};

extern template class OfferedSteps<double>;
extern template class OfferedSteps<Complex>;

}  // namespace ahat::detail
