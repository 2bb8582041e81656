#pragma once

#include <type_traits>

#include <petscmat.h>

#include "ahat/detail/function_ref.hpp"
#include "ahat/domain.hpp"
#include "ahat/integrate.hpp"

namespace ahat::petsc {

/// A Mesh from a program's own matrices, on their communicator: Δ is −M⁻¹K. Each rank has the rows
/// that it has of K, and size() counts those. All ranks make it together, and likewise its problems
/// and steppers. They should be gone before PetscFinalize.
class Matrices : public Domain {
 public:
  /// It copies K and M, which must be assembled, and leaves them to the caller. Without M the mass
  /// is the identity. `coordinates` has 1 to 3 numbers for each row, one row after another. The
  /// solvers take their options under K's prefix.
  ///
  /// Throws InputError, on all ranks, unless both matrices are symmetric to rounding, M is positive
  /// definite and K is positive semidefinite.
  explicit Matrices(Mat K, Mat M = nullptr, Vec coordinates = nullptr);

  /// Calls `work`, which uses this domain. If that throws on some ranks, as it does where a
  /// coefficient is not finite, it throws on all, and none is left waiting.
  void together(detail::FunctionRef<void()> work) const;
};

}  // namespace ahat::petsc

namespace ahat::detail::petsc {

/// Calls use() with this rank's entries of u, together as in Matrices::together().
void with_entries(const Engine& engine, Vec u, FunctionRef<void(double* values, Index count)> use);

}  // namespace ahat::detail::petsc

namespace ahat::petsc {

/// ahat::integrate() on a Vec, for a stepper whose domain is a Matrices. Each rank's entries are
/// its part of the state: one field after another, with a complex number's two parts next to each
/// other.
template <StateScalar Scalar>
Summary integrate(Stepper<Scalar>& stepper, Vec u, const Schedule& schedule,
                  const std::type_identity_t<Observer<Scalar>>& observer = {},
                  const std::type_identity_t<StopCondition<Scalar>>& stop_when = {}) {
  Summary summary;
  detail::petsc::with_entries(engine_of(stepper), u, [&](double* values, Index count) {
    Eigen::Map<Vector<Scalar>> state(reinterpret_cast<Scalar*>(values), count);
    summary = ahat::integrate(stepper, state, schedule, observer, stop_when);
  });
  return summary;
}

}  // namespace ahat::petsc
