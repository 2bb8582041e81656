// A problem written for SUNDIALS, against the same problem in ahat and under ARKODE.

#include <arkode/arkode_arkstep.h>
#include <nvector/nvector_pthreads.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunlinsol/sunlinsol_spbcgs.h>
#include <sunlinsol/sunlinsol_spgmr.h>

#include "ahat/arkode.hpp"

#include "adapters/sundials/fixture.hpp"

namespace ahat::testing {
namespace {

constexpr Schedule fixed{.end = 2, .steps = 40};
constexpr Schedule controlled{.end = 2, .tolerance = 1e-8};

SUNLinearSolver gmres(N_Vector y, SUNMatrix, SUNContext context) {
  return SUNLinSol_SPGMR(y, SUN_PREC_NONE, 10, context);
}

SUNLinearSolver bicgstab(N_Vector y, SUNMatrix, SUNContext context) {
  return SUNLinSol_SPBCGS(y, SUN_PREC_NONE, 10, context);
}

TEST_F(Sundials, EveryMatrixAndSolverGivesTheNativeResults) {
  const auto collocation = run(Collocation(native, radau(3)), fixed);
  const auto linearly_implicit = run(LinearlyImplicit(native, radau(3)), fixed);
  const std::pair<SUNMatrix, sundials::SolverFactory> choices[] = {
      {band(), SUNLinSol_Band},         {dense(), SUNLinSol_Dense},
      {sparse(CSC_MAT), SUNLinSol_KLU}, {sparse(CSR_MAT), SUNLinSol_KLU},
      {sparse(CSR_MAT), gmres},         {band(), bicgstab}};
  int choice = 0;
  for (const auto& [L, solver] : choices) {
    SCOPED_TRACE(choice++);
    const auto problem =
        make_problem({.rhs = rhs, .user_data = this, .y0 = y, .L = L, .linear_solver = solver});
    EXPECT_LT(relative_error(run(Collocation(problem, radau(3)), fixed), collocation), 1e-13);
    EXPECT_EQ(summary.work.factorisations, 1);
    EXPECT_EQ(summary.work.newton_steps, 0);
    EXPECT_LT(relative_error(run(LinearlyImplicit(problem, radau(3)), fixed), linearly_implicit),
              1e-12);
  }
}

TEST_F(Sundials, BothKindsOfCallbackGiveTheNativeResultsForEveryFamily) {
  sundials::System split = system();
  split.rhs = nullptr;
  split.remainder = remainder;
  for (const auto& problem : {make_problem(system()), make_problem(split)}) {
    for (const Method& method : {gauss(1), gauss(4), lobatto(3)}) {
      SCOPED_TRACE(method.name());
      EXPECT_LT(relative_error(run(Collocation(problem, method), fixed),
                               run(Collocation(native, method), fixed)),
                1e-13);
      EXPECT_LT(relative_error(run(LinearlyImplicit(problem, method), fixed),
                               run(LinearlyImplicit(native, method), fixed)),
                1e-11);
    }
  }
}

TEST_F(Sundials, ErrorControlAgreesWithAhatAndWithArkode) {
  void* arkode = ARKStepCreate(nullptr, rhs, 0, y, context);
  SUNMatrix jacobian = band();
  SUNLinearSolver solver = SUNLinSol_Band(y, jacobian, context);
  sundials::require(ARKODE_ARK548L2SA_DIRK_8_4_5, ProblemClass::dissipative);
  ARKStepSetTableNum(arkode, ARKODE_ARK548L2SA_DIRK_8_4_5, ARKODE_ERK_NONE);
  ARKStepSetUserData(arkode, this);
  ARKStepSetLinearSolver(arkode, solver, jacobian);
  ARKStepSStolerances(arkode, 1e-11, 1e-13);
  ARKStepSetMaxNumSteps(arkode, 100'000);
  ARKStepSetStopTime(arkode, 2);
  double t = 0;
  EXPECT_GE(ARKStepEvolve(arkode, 2, y, &t, ARK_NORMAL), 0);
  ARKStepFree(&arkode);
  SUNLinSolFree(solver);

  const Vector<double> theirs = view(y);
  const auto ours = run(Collocation(native, radau(8)), fixed);
  const auto problem = make_problem(system());
  for (const auto& u : {run(Collocation(problem, radau(4)), controlled),
                        run(LinearlyImplicit(problem, radau(4)), controlled)}) {
    EXPECT_LT(relative_error(u, theirs), 1e-8);
    EXPECT_LT(relative_error(u, ours), 1e-8);
  }
  EXPECT_LT(summary.work.factorisations, summary.steps / 5);
}

/// A band solver that counts its calls, on a band that must be no wider than the blocks need.
struct CountingSolver {
  static inline int alive, setups, solves;

  static SUNLinearSolver make(N_Vector y, SUNMatrix A, SUNContext context) {
    EXPECT_LE(SM_UBAND_B(A) + SM_LBAND_B(A), 6);
    SUNLinearSolver solver = SUNLinSol_Band(y, A, context);
    ++alive;
    solver->ops->free = [](SUNLinearSolver s) { return --alive, SUNLinSolFree_Band(s); };
    solver->ops->setup = [](auto... all) { return ++setups, SUNLinSolSetup_Band(all...); };
    solver->ops->solve = [](auto... all) { return ++solves, SUNLinSolSolve_Band(all...); };
    return solver;
  }
};

TEST_F(Sundials, TheUsersSolverDoesEverySolveAndIsFreed) {
  CountingSolver::setups = CountingSolver::solves = 0;
  sundials::System counted = system();
  counted.linear_solver = CountingSolver::make;
  run(Collocation(make_problem(counted), radau(5)), fixed);
  EXPECT_EQ(CountingSolver::setups, 3);  // two pairs and a real eigenvalue
  EXPECT_EQ(CountingSolver::solves, summary.work.shifted_solves);
  EXPECT_EQ(CountingSolver::alive, 0);
}

TEST_F(Sundials, AStiffRemainderIsSolvedByNewtonsMethod) {
  extra = [](double, N_Vector u, N_Vector g) {
    view(g).array() -= 4000 * view(u).array().cube();
    return 0;
  };
  const auto stiff = heat(Grid::dirichlet({-20, 20}, n), {.source = forcing},
                          [](double u) { return 1 - 4001 * u * u; });
  const auto expected = run(Collocation(stiff, radau(3)), fixed);
  EXPECT_LT(relative_error(run(Collocation(make_problem(system()), radau(3)), fixed), expected),
            1e-12);
  EXPECT_GT(summary.work.newton_steps, 0);
}

/// With ‖L‖ = 1e10 the callback's rounding is far above that of the state.
TEST_F(Sundials, AVeryStiffRightHandSideNeedsNoNewton) {
  Eigen::MatrixXd L = 4e8 * second_difference();
  L(0, 0) = L(n - 1, n - 1) = -L(0, 1);
  extra = [&](double, N_Vector u, N_Vector g) { return view(g) += L * view(u), 0; };
  const auto problem = make_problem({.rhs = remainder,
                                     .user_data = this,
                                     .y0 = y,
                                     .L = band(L),
                                     .linear_solver = SUNLinSol_Band});
  const auto u = run(Collocation(problem, radau(3)), fixed);
  EXPECT_EQ(summary.work.newton_steps, 0);
  extra = nullptr;
  const auto split = make_problem({.remainder = remainder,
                                   .user_data = this,
                                   .y0 = y,
                                   .L = band(L),
                                   .linear_solver = SUNLinSol_Band});
  EXPECT_LT(relative_error(u, run(Collocation(split, radau(3)), fixed)), 1e-5);
}

TEST_F(Sundials, AdvectionMayStandInTheMatrixOrInTheRemainder) {
  Eigen::MatrixXd drift = Eigen::MatrixXd::Zero(n, n);
  drift.diagonal(1).setConstant(-1);
  drift.diagonal(-1).setConstant(1);
  extra = [&](double, N_Vector u, N_Vector g) { return view(g) += drift * view(u), 0; };
  const auto outside = make_problem(system());
  const auto expected = run(Collocation(outside, radau(3)), fixed);
  EXPECT_THAT([&] { LinearlyImplicit(outside, radau(3)); }, Refuses("rhs", "other unknowns"));

  for (const int type : {CSC_MAT, CSR_MAT}) {
    sundials::System inside = system();
    inside.L = sparse(type, second_difference() + drift);
    inside.linear_solver = SUNLinSol_KLU;
    const auto problem = make_problem(inside);
    EXPECT_LT(relative_error(run(Collocation(problem, radau(3)), fixed), expected), 1e-13);
    EXPECT_LT(relative_error(run(LinearlyImplicit(problem, radau(3)), fixed), expected), 1e-3);
  }
}

TEST_F(Sundials, TheCallbackSeesTheUsersKindOfVectorAndTheProblemKeepsCopies) {
  sundials::System threaded = system();
  threaded.y0 = N_VNew_Pthreads(n, 1, context);
  view(threaded.y0) = initial;
  const auto problem = make_problem(threaded);
  N_VDestroy(threaded.y0);
  SUNMatZero(threaded.L);
  extra = [](double, N_Vector u, N_Vector) {
    return N_VGetVectorID(u) == SUNDIALS_NVEC_PTHREADS ? 0 : -1;
  };
  EXPECT_LT(relative_error(run(LinearlyImplicit(problem, radau(2)), fixed),
                           run(LinearlyImplicit(native, radau(2)), fixed)),
            1e-12);
}

TEST_F(Sundials, AMatrixServesHeatAndSchroedingerWithPointwiseTerms) {
  const Eigen::MatrixXd x = native.sample([](double at) { return at; });
  const Domain domain = sundials::make_domain(band(), SUNLinSol_Band, x);
  const auto own = heat(domain, {.source = forcing}, [](double u) { return 1 - u * u; });
  EXPECT_LT(relative_error(run(LinearlyImplicit(own, radau(3)), fixed),
                           run(LinearlyImplicit(native, radau(3)), fixed)),
            1e-13);

  const auto [wave, start] = soliton(n);
  const auto own_wave = schroedinger(domain, {}, [](double rho) { return -rho; });
  const Method method = nodes("1/4,1/3,1/2,2/3,3/4");  // Î-stable, and not Â-stable
  EXPECT_LT(relative_error(solve(Collocation(own_wave, method), start, 1, 10),
                           solve(Collocation(wave, method), start, 1, 10)),
            1e-12);
}

}  // namespace
}  // namespace ahat::testing
