#include "steppers.hpp"

#include <fmt/format.h>
#include <petscts.h>

#include "ahat/ahat.hpp"

#include "multigrid.hpp"

namespace petsc_race {
namespace {

/// A peer keeps its multigrid until its shift has changed by this factor.
constexpr double stale_shift = 2;

/// The equation as TS takes it: F = M u′ + K u − power(t) M heater = 0.
struct ImplicitForm {
  const Cube& cube;
  Owned<Mat> jacobian{};
  KSP solver = nullptr;
  double shift = 0;
  double shift_of_multigrid = 0;

  static PetscErrorCode residual(TS /*ts*/, double t, Vec u, Vec rate, Vec F, void* context) {
    const Cube& cube = static_cast<ImplicitForm*>(context)->cube;
    PetscCall(VecPointwiseMult(F, cube.masses, rate));
    PetscCall(MatMultAdd(cube.K, u, F, F));
    return VecAXPY(F, -Cube::power(t), cube.heating);
  }

  static PetscErrorCode linearise(TS /*ts*/, double /*t*/, Vec /*u*/, Vec /*rate*/, double shift,
                                  Mat J, Mat /*P*/, void* context) {
    auto& form = *static_cast<ImplicitForm*>(context);
    const double ratio = form.shift_of_multigrid / shift;
    const bool is_fresh = ratio > 1 / stale_shift && ratio < stale_shift;
    PetscCall(KSPSetReusePreconditioner(form.solver, is_fresh ? PETSC_TRUE : PETSC_FALSE));
    if (!is_fresh) form.shift_of_multigrid = shift;
    if (std::exchange(form.shift, shift) == shift) return 0;
    PetscCall(MatCopy(form.cube.K, J, SAME_NONZERO_PATTERN));
    return MatAXPY(J, shift, form.cube.M, SUBSET_NONZERO_PATTERN);
  }
};

struct PeerMethod {
  std::string name;
  std::function<void(TS)> choose;
  bool has_tolerance;
};

/// Each stage is one solve by conjugate gradients, for the correction of the stage's guess.
void run_peer(const Cube& cube, const PeerMethod& method, double effort, double inner, Vec u) {
  ImplicitForm form{cube};
  check(MatDuplicate(cube.K, MAT_COPY_VALUES, form.jacobian.out()));
  Owned<TS> ts;
  check(TSCreate(PETSC_COMM_SELF, ts.out()));
  check(TSSetEquationType(ts, TS_EQ_IMPLICIT));
  check(TSSetIFunction(ts, nullptr, ImplicitForm::residual, &form));
  check(TSSetIJacobian(ts, form.jacobian, form.jacobian, ImplicitForm::linearise, &form));
  method.choose(ts);
  check(TSSetMaxTime(ts, Cube::end));
  check(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_MATCHSTEP));
  check(TSSetTimeStep(ts, Cube::end / (method.has_tolerance ? 3 * std::cbrt(effort) : effort)));
  check(TSSetTolerances(ts, 0.1 / effort, nullptr, 1 / effort, nullptr));
  check(TSSetMaxStepRejections(ts, -1));
  TSAdapt adapt = nullptr;
  SNES newton = nullptr;
  PC multigrid = nullptr;
  check(TSGetAdapt(ts, &adapt));
  check(TSAdaptSetType(adapt, method.has_tolerance ? TSADAPTBASIC : TSADAPTNONE));
  check(TSGetSNES(ts, &newton));
  check(SNESSetType(newton, SNESKSPONLY));
  check(SNESGetKSP(newton, &form.solver));
  check(KSPSetType(form.solver, KSPCG));
  check(KSPSetTolerances(form.solver, inner, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
  check(KSPGetPC(form.solver, &multigrid));
  ahat::detail::petsc::choose_multigrid(multigrid);
  check(TSSolve(ts, u));
}

std::vector<PeerMethod> peer_methods() {
  std::vector<PeerMethod> methods{{"cn", [](TS ts) { check(TSSetType(ts, TSCN)); }, false}};
  for (const int order : {3, 4, 5}) {
    const auto choose = [=](TS ts) {
      check(TSSetType(ts, TSBDF));
      check(TSBDFSetOrder(ts, order));
    };
    methods.push_back({fmt::format("bdf {}", order), choose, true});
  }
  for (const bool has_tolerance : {false, true}) {
    for (const char* type : {TSARKIMEX3, TSARKIMEX4, TSARKIMEX5}) {
      const auto choose = [=](TS ts) {
        check(TSSetType(ts, TSARKIMEX));
        check(TSARKIMEXSetType(ts, type));
      };
      methods.push_back({fmt::format("arkimex {}", type), choose, has_tolerance});
    }
  }
  const auto rosenbrock = [](TS ts) {
    check(TSSetType(ts, TSROSW));
    check(TSRosWSetType(ts, TSROSWRA34PW2));
  };
  methods.push_back({"rosw ra34pw2", rosenbrock, false});
  return methods;
}

void run_ahat(const Workload& workload, int stages, const ahat::Schedule& schedule,
              double solve_tolerance, Vec u) {
  const ahat::Formula source(Cube::source);
  ahat::Collocation stepper(ahat::heat(workload.domain, {.source = source}), ahat::radau(stages),
                            {.solve_tolerance = solve_tolerance});
  ahat::petsc::integrate(stepper, u, schedule);
}

}  // namespace

std::vector<Contender> peers() {
  std::vector<Contender> contenders;
  for (const PeerMethod& method : peer_methods()) {
    for (const double power : {0.3, 0.5, 0.7, 1.0}) {
      const auto run = [=](const Workload& workload, double effort, double error, Vec u) {
        run_peer(workload, method, effort, std::pow(error, power), u);
      };
      contenders.push_back(
          {fmt::format("{}, ksp_rtol error^{}", method.name, power), method.has_tolerance, run});
    }
  }
  return contenders;
}

std::vector<Contender> tuned_ahat() {
  std::vector<Contender> contenders;
  for (const int stages : {2, 3, 4, 5, 6, 8}) {
    for (const double factor : {300.0, 30.0, 3.0}) {
      const auto run = [=](const Workload& workload, double effort, double error, Vec u) {
        run_ahat(workload, stages, {.end = Cube::end, .steps = std::llround(effort)},
                 factor * error, u);
      };
      contenders.push_back(
          {fmt::format("radau:{}, solve_tolerance {}·error", stages, factor), false, run});
    }
  }
  return contenders;
}

Contender untuned_ahat() {
  return {"radau:3", true, [](const Workload& workload, double effort, double, Vec u) {
            run_ahat(workload, 3, {.end = Cube::end, .tolerance = 1 / effort}, 0, u);
          }};
}

void run_reference(const Workload& workload, Vec u) {
  run_ahat(workload, 6, {.end = Cube::end, .steps = 10}, 1e-10, u);
}

}  // namespace petsc_race
