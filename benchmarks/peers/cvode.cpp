// CVODE's BDF methods, with the analytic Jacobian.

#include <stdexcept>

#include <cvode/cvode.h>
#include <sunlinsol/sunlinsol_spgmr.h>

#include "peer.hpp"
#include "sundials_run.hpp"

namespace ahat::peers {
namespace {

/// How the systems of Newton's method are solved.
enum class Newton {
  jacobian,        ///< by a band LU, or else by GMRES
  preconditioned,  ///< by GMRES, with I − γ L to precondition it
  linear_part,     ///< directly, with L for the Jacobian
};

template <bool whole_jacobian>
int factor_system(double, N_Vector y, N_Vector, SUNMatrix, int, int* is_current, double gamma,
                  void* run, N_Vector, N_Vector, N_Vector) {
  return SundialsRun::of(run).factor(gamma, whole_jacobian ? y : nullptr, is_current);
}

int linearise(double, N_Vector y, N_Vector, void* run) {
  SundialsRun::of(run).workload.linearise(data_of(y));
  return 0;
}

int jacobian_times(N_Vector v, N_Vector product, double, N_Vector y, N_Vector, void* run,
                   N_Vector) {
  SundialsRun::of(run).workload.jacobian_times(data_of(y), data_of(v), data_of(product));
  return 0;
}

int factor_preconditioner(double, N_Vector, N_Vector, int, int* is_current, double gamma,
                          void* run) {
  return SundialsRun::of(run).factor(gamma, nullptr, is_current);
}

int precondition(double, N_Vector, N_Vector, N_Vector b, N_Vector x, double, double, int,
                 void* run) {
  SundialsRun::of(run).workload.solve(data_of(b), data_of(x));
  return 0;
}

/// Returns the Krylov solver, if one is needed.
Owned<SUNLinearSolver> attach_solver(void* memory, SundialsRun& run, Newton newton) {
  Owned<SUNLinearSolver> gmres(nullptr, [](SUNLinearSolver owned) { SUNLinSolFree(owned); });
  const bool preconditioned = newton == Newton::preconditioned;
  if (run.workload.banded || newton == Newton::linear_part) {
    if (preconditioned) throw std::invalid_argument("a banded Jacobian is factored");
    check(CVodeSetLinearSolver(memory, run.direct_solver.get(), run.matrix.get()));
    check(CVodeSetLinSysFn(
        memory, newton == Newton::jacobian ? factor_system<true> : factor_system<false>));
    return gmres;
  }
  constexpr int restart = 15;
  gmres.reset(SUNLinSol_SPGMR(run.state.get(), preconditioned ? SUN_PREC_LEFT : SUN_PREC_NONE,
                              restart, run.context.get()));
  check(CVodeSetLinearSolver(memory, gmres.get(), nullptr));
  check(CVodeSetJacTimes(memory, linearise, jacobian_times));
  if (preconditioned) check(CVodeSetPreconditioner(memory, factor_preconditioner, precondition));
  return gmres;
}

template <Newton newton, int max_order = 5>
Cost run_cvode(Workload& workload, double tolerance) {
  const Stopwatch stopwatch;
  SundialsRun run(workload, tolerance);
  const Owned<void*> owner(CVodeCreate(CV_BDF, run.context.get()), [](void* m) { CVodeFree(&m); });
  void* const memory = owner.get();
  check(CVodeInit(memory, SundialsRun::evaluate<&Workload::rhs>, 0, run.state.get()));
  check(CVodeSetUserData(memory, &run));
  check(CVodeWFtolerances(memory, SundialsRun::error_weights));
  const Owned<SUNLinearSolver> gmres = attach_solver(memory, run, newton);
  check(CVodeSetMaxOrd(memory, max_order));
  check(CVodeSetMaxNumSteps(memory, -1));
  check(CVodeSetStopTime(memory, workload.end));

  double time = 0;
  long steps = 0;
  check(CVode(memory, workload.end, run.state.get(), &time, CV_NORMAL));
  check(CVodeGetNumSteps(memory, &steps));
  workload.leave();
  return {stopwatch.seconds(), steps, run.factorisations};
}

}  // namespace

Library cvode() {
  return {"CVODE",
          false,
          {{"cvode", Parameter::tolerance, run_cvode<Newton::jacobian>},
           {"cvode-bdf2", Parameter::tolerance, run_cvode<Newton::jacobian, 2>},
           {"cvode-bdf3", Parameter::tolerance, run_cvode<Newton::jacobian, 3>},
           {"cvode-prec", Parameter::tolerance, run_cvode<Newton::preconditioned>},
           {"cvode-lin", Parameter::tolerance, run_cvode<Newton::linear_part>}}};
}

}  // namespace ahat::peers
