#include "sundials_run.hpp"

#include <cmath>
#include <stdexcept>
#include <string>

namespace ahat::peers {
namespace {

Owned<SUNContext> new_context() {
  SUNContext context = nullptr;
  check(SUNContext_Create(nullptr, &context));
  return {context, [](SUNContext owned) { SUNContext_Free(&owned); }};
}

Owned<N_Vector> enter_state(Workload& workload, SUNContext context) {
  workload.enter();
  Owned<N_Vector> state(N_VMake_Serial(length(workload.u), workload.u.data(), context), N_VDestroy);
  use_fast_kernels(state.get());
  return state;
}

}  // namespace

void check(int flag) {
  if (flag < 0) throw std::runtime_error("SUNDIALS failed with flag " + std::to_string(flag));
}

SundialsRun::SundialsRun(Workload& workload, double tolerance)
    : workload(workload),
      context(new_context()),
      state(enter_state(workload, context.get())),
      matrix(SUNMatNewEmpty(context.get()), SUNMatFreeEmpty),
      direct_solver(SUNLinSolNewEmpty(context.get()), SUNLinSolFreeEmpty) {
  const double sum_of_squares = N_VDotProd(state.get(), state.get());
  weight_ = 1 / (tolerance * std::sqrt(sum_of_squares / static_cast<double>(workload.u.size())));
  matrix->ops->getid = [](SUNMatrix) { return SUNMATRIX_CUSTOM; };
  direct_solver->content = &workload;
  direct_solver->ops->gettype = [](SUNLinearSolver) { return SUNLINEARSOLVER_DIRECT; };
  direct_solver->ops->solve = [](SUNLinearSolver self, SUNMatrix, N_Vector x, N_Vector b, double) {
    static_cast<Workload*>(self->content)->solve(data_of(b), data_of(x));
    return 0;
  };
}

int SundialsRun::error_weights(N_Vector /*y*/, N_Vector weights, void* user_data) {
  N_VConst(of(user_data).weight_, weights);
  return 0;
}

int SundialsRun::factor(double gamma, N_Vector y, int* is_current) {
  if (y != nullptr || gamma != gamma_) {
    workload.factor(gamma, y != nullptr ? data_of(y) : nullptr);
    gamma_ = gamma;
    ++factorisations;
  }
  *is_current = SUNTRUE;
  return 0;
}

}  // namespace ahat::peers
