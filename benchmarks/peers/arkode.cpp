// ARKODE's additive Runge–Kutta pairs: implicit in L, which is declared linear, and explicit in N.

#include <array>
#include <cmath>
#include <string>

#include <arkode/arkode_arkstep.h>

#include "peer.hpp"
#include "sundials_run.hpp"

namespace ahat::peers {
namespace {

struct Tables {
  const char* name;
  ARKODE_DIRKTableID implicit_part;
  ARKODE_ERKTableID explicit_part;
};

constexpr std::array<Tables, 4> additive_pairs{{
    {"ark436", ARKODE_ARK436L2SA_DIRK_6_3_4, ARKODE_ARK436L2SA_ERK_6_3_4},
    {"ark437", ARKODE_ARK437L2SA_DIRK_7_3_4, ARKODE_ARK437L2SA_ERK_7_3_4},
    {"ark548", ARKODE_ARK548L2SA_DIRK_8_4_5, ARKODE_ARK548L2SA_ERK_8_4_5},
    {"ark548b", ARKODE_ARK548L2SAb_DIRK_8_4_5, ARKODE_ARK548L2SAb_ERK_8_4_5},
}};

int factor_stage(double, N_Vector, N_Vector, SUNMatrix, SUNMatrix, int, int* is_current,
                 double gamma, void* run, N_Vector, N_Vector, N_Vector) {
  return SundialsRun::of(run).factor(gamma, nullptr, is_current);
}

Owned<void*> new_arkstep(SundialsRun& run, const Tables& tables) {
  Owned<void*> owner(ARKStepCreate(SundialsRun::evaluate<&Workload::nonlinear>,
                                   SundialsRun::evaluate<&Workload::linear>, 0, run.state.get(),
                                   run.context.get()),
                     [](void* m) { ARKStepFree(&m); });
  void* const memory = owner.get();
  check(ARKStepSetUserData(memory, &run));
  check(ARKStepWFtolerances(memory, SundialsRun::error_weights));
  check(ARKStepSetTableNum(memory, tables.implicit_part, tables.explicit_part));
  check(ARKStepSetLinearSolver(memory, run.direct_solver.get(), run.matrix.get()));
  check(ARKStepSetLinSysFn(memory, factor_stage));
  check(ARKStepSetLinear(memory, 0));
  check(ARKStepSetDeduceImplicitRhs(memory, SUNTRUE));
  check(ARKStepSetInterpolantType(memory, ARK_INTERP_LAGRANGE));  // Hermite costs an evaluation
  check(ARKStepSetInterpolantDegree(memory, 1));
  check(ARKStepSetMaxNumSteps(memory, -1));
  return owner;
}

Cost run_arkode(const Tables& tables, Parameter kind, Workload& workload, double parameter) {
  const Stopwatch stopwatch;
  SundialsRun run(workload, kind == Parameter::tolerance ? parameter : 1);
  const Owned<void*> memory = new_arkstep(run, tables);
  double time = 0;
  if (kind == Parameter::steps) {
    check(ARKStepSetFixedStep(memory.get(), workload.end / parameter));
    for (long k = 0; k < std::lround(parameter); ++k) {
      check(ARKStepEvolve(memory.get(), workload.end, run.state.get(), &time, ARK_ONE_STEP));
    }
  } else {
    check(ARKStepSetStopTime(memory.get(), workload.end));
    check(ARKStepEvolve(memory.get(), workload.end, run.state.get(), &time, ARK_NORMAL));
  }
  long steps = 0;
  check(ARKStepGetNumSteps(memory.get(), &steps));
  workload.leave();
  return {stopwatch.seconds(), steps, run.factorisations};
}

}  // namespace

Library arkode() {
  Library library{"ARKODE", false, {}};
  for (const Tables& tables : additive_pairs) {
    for (const Parameter kind : {Parameter::tolerance, Parameter::steps}) {
      library.peers.push_back(
          {std::string(tables.name) + (kind == Parameter::steps ? "-fixed" : ""), kind,
           [tables, kind](Workload& workload, double parameter) {
             return run_arkode(tables, kind, workload, parameter);
           }});
    }
  }
  return library;
}

}  // namespace ahat::peers
