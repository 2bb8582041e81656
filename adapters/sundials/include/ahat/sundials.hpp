#pragma once

#include <functional>

#include <sundials/sundials_linearsolver.h>

#include "ahat/domain.hpp"
#include "ahat/problem.hpp"

/// A problem written for SUNDIALS, under ahat's integrators.
///
/// You keep all that you pass in. Matrices and vectors are copied, but the SUNContext and the
/// user's data must outlive the problem and its steppers. Your code is called only from the thread
/// that called ahat. If it returns a negative flag, an Error names it; after a positive flag, error
/// control first tries shorter steps.
namespace ahat::sundials {

/// As ARKRhsFn and CVRhsFn.
using Rhs = int (*)(sunrealtype t, N_Vector y, N_Vector ydot, void* user_data);

/// Makes a solver for a serial vector and a matrix of the same kind as L, as SUNLinSol_Band,
/// SUNLinSol_Dense and SUNLinSol_KLU do. ahat needs one for each shift, and frees them.
///
/// The matrix is I − τL. For a complex τ it has twice the size, with each unknown's real and
/// imaginary part side by side. It lives as long as the solver, and is filled before each setup.
using SolverFactory = std::function<SUNLinearSolver(N_Vector y, SUNMatrix A, SUNContext context)>;

/// y' = f(t, y) = L y + g(t, y), with all that is stiff and not pointwise in L. Give one of `rhs`
/// and `remainder`.
struct System {
  Rhs rhs = nullptr;        ///< f
  Rhs remainder = nullptr;  ///< g
  void* user_data = nullptr;
  double t0 = 0;
  N_Vector y0 = nullptr;  ///< of the kind that the callback takes, and near the states that it sees
  SUNMatrix L = nullptr;  ///< dense, band or sparse, and constant
  SolverFactory linear_solver{};
};

/// Throws InputError unless L is dissipative. Nothing is known of g, so the problem's class is
/// `dissipative`, whose methods serve the other class too.
///
/// LinearlyImplicit takes the problem only if each g_i depends on y_i alone.
Problem<double> make_problem(const System& system);

/// Your matrix as the Δ of heat() or schroedinger(), with pointwise terms. Throws InputError unless
/// it is negative semidefinite and symmetric, or would be if its rows had weights.
Domain make_domain(SUNMatrix laplacian, SolverFactory linear_solver,
                   const Eigen::MatrixXd& coordinates = {});

/// The values of y, in place, as a state. Throws InputError unless they lie in one array of this
/// process, as those of the serial, OpenMP and Pthreads vectors do.
Eigen::Map<Vector<double>> view(N_Vector y);

}  // namespace ahat::sundials
