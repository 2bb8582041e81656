#pragma once

#include <memory>
#include <type_traits>

#include <sundials/sundials_linearsolver.h>

#include "sundials_vector.hpp"
#include "workload.hpp"

namespace ahat::peers {

/// Throws if a function of SUNDIALS has failed.
void check(int flag);

/// Owns one of SUNDIALS's handles, with the function that frees it.
template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, void (*)(Handle)>;

/// What CVODE and ARKODE share: the workload as a vector and a direct solver, and the callbacks,
/// whose user data is this object.
class SundialsRun {
 public:
  /// The tolerance bounds the local error relative to the initial state, in the 2-norm.
  SundialsRun(Workload& workload, double tolerance);

  static SundialsRun& of(void* user_data) { return *static_cast<SundialsRun*>(user_data); }

  template <void (Workload::*term)(In, Out)>
  static int evaluate(double /*t*/, N_Vector y, N_Vector f, void* user_data) {
    (of(user_data).workload.*term)(data_of(y), data_of(f));
    return 0;
  }

  static int error_weights(N_Vector y, N_Vector weights, void* user_data);

  /// Factors I − γ J(y) or, for a null y, I − γ L unless that is at hand.
  int factor(double gamma, N_Vector y, int* is_current);

  Workload& workload;
  Owned<SUNContext> context;
  Owned<N_Vector> state;
  Owned<SUNMatrix> matrix;  ///< empty: the factors live in the workload
  Owned<SUNLinearSolver> direct_solver;
  long factorisations = 0;

 private:
  double weight_ = 1;
  double gamma_ = 0;
};

}  // namespace ahat::peers
