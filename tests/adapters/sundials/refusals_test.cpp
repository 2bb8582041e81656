// The gates in both directions, bad input, and callbacks and solvers that fail.

#include <sunlinsol/sunlinsol_pcg.h>

#include "ahat/arkode.hpp"

#include "adapters/sundials/fixture.hpp"

namespace ahat::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

auto Fails(const std::string& text) { return ThrowsMessage<Error>(HasSubstr(text)); }

TEST_F(Sundials, ACallbackAlwaysNeedsTheStrongerGate) {
  const auto problem = make_problem(system());
  EXPECT_EQ(problem.problem_class(), ProblemClass::dissipative);
  EXPECT_THROW(Collocation(problem, nodes("1/4,1/3,1/2,2/3,3/4")), StabilityError);
  EXPECT_THROW(LinearlyImplicit(problem, nodes("1/4,1/3")), StabilityError);
}

TEST_F(Sundials, TheMatrixMustBeDissipative) {
  const auto with = [&](const Eigen::MatrixXd& L) {
    return [this, L] {
      make_problem({.rhs = rhs, .y0 = y, .L = dense(L), .linear_solver = SUNLinSol_Dense});
    };
  };
  const Eigen::MatrixXd L = second_difference();
  const Eigen::MatrixXd one = Eigen::MatrixXd::Identity(n, n);
  const double least = std::pow(2 / dx * std::sin(pi / (2 * (n + 1))), 2);
  EXPECT_THAT(with(-L), Refuses("L", "sign is probably reversed"));
  EXPECT_THAT(with(L + 1.0001 * least * one), Refuses("L", "not dissipative"));
  EXPECT_NO_THROW(with(L + 0.9999 * least * one)());
  EXPECT_NO_THROW(with(-L * L)());
  EXPECT_NO_THROW(with(0 * L)());

  Eigen::MatrixXd skew = L.triangularView<Eigen::StrictlyUpper>();
  EXPECT_THAT(with(skew - 0.01 * one), Refuses("L", "not dissipative"));  // stable eigenvalues
  EXPECT_NO_THROW(with(skew - skew.transpose())());

  Eigen::MatrixXd fixed_ends = L;
  fixed_ends.row(0).setZero();
  fixed_ends.row(n - 1).setZero();
  EXPECT_NO_THROW(with(fixed_ends)());
  EXPECT_THAT([&] { sundials::make_domain(band(fixed_ends), SUNLinSol_Band); },
              Refuses("laplacian", "no weights make it symmetric"));
}

TEST_F(Sundials, NeumannWallsThroughThePointsGetTheirWeights) {
  Eigen::MatrixXd L = second_difference();
  L(0, 1) = L(n - 1, n - 2) = -L(0, 0);
  const auto problem = heat(sundials::make_domain(band(L), SUNLinSol_Band), {});
  Vector<double> u = Vector<double>::Unit(n, 0);
  EXPECT_DOUBLE_EQ(problem.mass(u), 0.5);  // the trapezoidal rule
  EXPECT_NEAR(problem.mass(solve(Collocation(problem, radau(2)), u, 1, 4)), 0.5, 1e-14);
}

TEST_F(Sundials, BadSystemsAreRefused) {
  const auto changed = [&](const auto& change) {
    return [this, change] {
      sundials::System s = system();
      change(s);
      make_problem(s);
    };
  };
  EXPECT_THAT(changed([](auto& s) { s.rhs = nullptr; }), Refuses("rhs", "exactly one"));
  EXPECT_THAT(changed([](auto& s) { s.remainder = s.rhs; }), Refuses("rhs", "exactly one"));
  EXPECT_THAT(changed([](auto& s) { s.y0 = nullptr; }), Refuses("y", "null"));
  EXPECT_THAT(changed([](auto& s) { s.L = nullptr; }), Refuses("L", "null"));
  EXPECT_THAT(changed([](auto& s) { SM_ELEMENT_B(s.L, 3, 4) = NAN; }), Refuses("L", "(3, 4)"));
  EXPECT_THAT(changed([&](auto& s) { s.L = dense(Eigen::MatrixXd::Zero(2, 3)); }),
              Refuses("L", "square"));
  EXPECT_THAT(changed([&](auto& s) { SUNSparseMatrix_IndexValues(s.L = sparse(CSR_MAT))[0] = n; }),
              Refuses("L", "only 99 rows"));
  EXPECT_THAT(
      changed([&](auto& s) { SUNSparseMatrix_IndexPointers(s.L = sparse(CSR_MAT))[n] = 0; }),
      Refuses("L", "index pointers"));
  EXPECT_THAT(changed([](auto& s) { s.linear_solver = nullptr; }),
              Refuses("linear_solver", "SUNLinSol_Band"));
  EXPECT_THAT(changed([&](auto& s) { s.L = dense(); }), Refuses("linear_solver", "dense matrix"));
  EXPECT_THAT(changed([&](auto& s) { s.L = sparse(CSR_MAT); }),
              Refuses("linear_solver", "sparse matrix"));
  EXPECT_THAT(changed([](auto& s) { s.linear_solver = SUNLinSol_Dense; }),
              Refuses("linear_solver", "band matrix"));
  const auto unchecked = [&](N_Vector v, SUNMatrix, SUNContext c) {  // as in SUNDIALS 7
    return SUNLinSol_Dense(v, dense(), c);
  };
  EXPECT_THAT(changed([&](auto& s) { s.linear_solver = unchecked; }),
              Refuses("linear_solver", "band matrix"));
  EXPECT_THAT(changed([&](auto& s) {
                s.L = dense(Eigen::MatrixXd::Zero(2, 2));
                s.linear_solver = SUNLinSol_Dense;
              }),
              Refuses("initial", "99 values"));
}

TEST_F(Sundials, ACallbackThatFailsIsNamedAndTheRunCanGoOn) {
  const auto problem = make_problem(system());
  const auto check = [&](const auto& make) {
    extra = nullptr;
    const auto halfway = run(make(), {.end = 1, .steps = 20});
    const auto expected = run(make(), {.end = 2, .steps = 40});
    extra = [](double t, N_Vector, N_Vector) { return t > 1.001 ? -7 : 0; };
    Stepper<double> stepper = make();
    view(y) = initial;
    EXPECT_THAT([&] { integrate(stepper, view(y), {.end = 2, .steps = 40}); },
                Fails("`rhs` returned -7 at t = 1.0"));
    EXPECT_EQ(view(y), halfway);
    extra = nullptr;
    integrate(stepper, view(y), {.start = 1, .end = 2, .steps = 20});
    EXPECT_LT(relative_error(view(y), expected), 1e-5);
  };
  check([&] { return Collocation(problem, radau(3)); });
  check([&] { return LinearlyImplicit(problem, radau(3)); });
}

TEST_F(Sundials, ErrorControlRetriesAfterAPositiveFlagAndInTheEndNamesIt) {
  const Schedule controlled{.end = 2, .tolerance = 1e-7};
  const auto expected = run(Collocation(native, radau(8)), {.end = 2, .steps = 20});
  const auto problem = make_problem(system());
  int calls = 0;
  extra = [&](double, N_Vector, N_Vector) { return ++calls % 500 == 0 ? 1 : 0; };
  EXPECT_LT(relative_error(run(Collocation(problem, radau(3)), controlled), expected), 1e-7);
  EXPECT_GT(summary.rejected_steps, 0);
  calls = 0;  // Only a step can be retried, so the refusal must not fall into the set-up.
  EXPECT_LT(relative_error(run(LinearlyImplicit(problem, radau(4)), controlled), expected), 1e-7);

  extra = [](double t, N_Vector, N_Vector) { return t > 0.5 ? 3 : 0; };
  EXPECT_THAT([&] { run(Collocation(problem, radau(3)), controlled); },
              Fails("returned 3 at t = 0.5"));
}

TEST_F(Sundials, ASolverThatFailsOrLiesIsFoundOut) {
  const auto with = [&](const auto& spoil) {
    return [this, spoil] {
      sundials::System s = system();
      s.linear_solver = [&](N_Vector v, SUNMatrix A, SUNContext c) {
        SUNLinearSolver solver = SUNLinSol_Band(v, A, c);
        spoil(*solver->ops);
        return solver;
      };
      run(Collocation(make_problem(s), radau(2)), {.end = 1, .steps = 4});
    };
  };
  EXPECT_THAT(with([](auto& ops) { ops.setup = [](auto...) { return -5; }; }),
              Fails("SUNLinSolSetup returned -5 for I − τL"));
  EXPECT_THAT(with([](auto& ops) { ops.solve = [](auto...) { return -6; }; }),
              Fails("SUNLinSolSolve returned -6"));
  EXPECT_THAT(with([](auto& ops) { ops.solve = [](auto...) { return 0; }; }),
              Fails("relative residual of 1.0e+00"));

  sundials::System s = system();
  s.linear_solver = [](N_Vector v, SUNMatrix, SUNContext c) {
    return SUNLinSol_PCG(v, SUN_PREC_NONE, 100, c);
  };
  EXPECT_THAT([&] { run(Collocation(make_problem(s), radau(2)), {.end = 1, .steps = 1}); },
              Fails("not symmetric"));
}

TEST(ArkodeGate, JudgesATableByIdOrNameAndOffersAnother) {
  EXPECT_NO_THROW(sundials::require(ARKODE_SDIRK_2_1_2, ProblemClass::dissipative));
  EXPECT_NO_THROW(sundials::require("ARKODE_SDIRK_5_3_4", ProblemClass::dispersive));
  EXPECT_THAT([] { sundials::require(ARKODE_TRBDF2_3_3_2, ProblemClass::dissipative); },
              ThrowsMessage<StabilityError>(AllOf(HasSubstr("within the rounding"),
                                                  HasSubstr("ARKODE, ARKODE_SDIRK_2_1_2 is"))));
  EXPECT_THAT([] { sundials::tableau("SDIRK"); }, Refuses("table", "ARKODE_SDIRK_5_3_4"));
  EXPECT_THAT([] { sundials::tableau(ARKODE_DIRK_NONE); }, Refuses("table", "the id -1"));
  EXPECT_THAT([] { sundials::tableau(ARKodeButcherTable{}); }, Refuses("table", "null"));
}

/// R(z) = (1 + (1 − θ) z)/(1 − θz) is A-stable from θ = 1/2.
TEST(ArkodeGate, JudgesAUsersTableExactly) {
  const auto gate = [](double theta) {
    double one = 1;
    const std::unique_ptr<ARKodeButcherTableMem, decltype(&ARKodeButcherTable_Free)> table(
        ARKodeButcherTable_Create(1, 1, 0, &theta, &theta, &one, nullptr), ARKodeButcherTable_Free);
    sundials::require(table.get(), ProblemClass::dissipative);
  };
  EXPECT_NO_THROW(gate(0.5));
  EXPECT_THROW(gate(std::nextafter(0.5, 0)), StabilityError);
}

}  // namespace
}  // namespace ahat::testing
