#pragma once

#include "ahat/certificate.hpp"
#include "ahat/problem.hpp"
#include "ahat/relaxation.hpp"
#include "ahat/stepper.hpp"

namespace ahat {

/// The methods of Dujardin and Lacroix-Violet: N is extrapolated to the stages, so each step
/// solves one linear system. The order is the number of stages, and 2 for besse().
template <StateScalar Scalar>
class LinearlyImplicit : public Stepper<Scalar> {
 public:
  /// Throws StabilityError unless the nodes are proved stable for the problem's class and the
  /// eigenvalues of D are admissible. A Method stands for its Relaxation with all eigenvalues 0.
  LinearlyImplicit(const Problem<Scalar>& problem, const Relaxation& relaxation,
                   const StepperOptions& options = {});

  LinearlyImplicit(const Problem<Scalar>& problem, const Relaxation& relaxation, Uncertified,
                   const StepperOptions& options = {});
};

extern template class LinearlyImplicit<double>;
extern template class LinearlyImplicit<Complex>;

}  // namespace ahat
