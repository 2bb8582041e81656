#pragma once

#include "ahat/certificate.hpp"
#include "ahat/problem.hpp"
#include "ahat/splitting_method.hpp"
#include "ahat/stepper.hpp"

namespace ahat {

/// Splitting: each step alternates between the exact flow of L and that of the pointwise terms.
///
/// It throws InputError, and names the term, unless the problem lies on a grid and has no boundary
/// values. Of terms that need the fields at other points, it takes rotation, and a nonlinearity of
/// the densities where there is no gain, absorption or source.
template <StateScalar Scalar>
class Splitting : public Stepper<Scalar> {
 public:
  /// Takes the cheapest method that has the order 2, 4, 6 or 8 on this problem. Throws
  /// StabilityError for an order above 2 if L is dissipative.
  Splitting(const Problem<Scalar>& problem, int order);

  /// Throws StabilityError unless the method is proved stable for the class of L.
  Splitting(const Problem<Scalar>& problem, const SplittingMethod& method);

  Splitting(const Problem<Scalar>& problem, const SplittingMethod& method, Uncertified);
};

extern template class Splitting<double>;
extern template class Splitting<Complex>;

}  // namespace ahat
