#include "shifted_system.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include <nvector/nvector_serial.h>

#include "ahat/detail/checks.hpp"

#include "dissipation.hpp"

namespace ahat::sundials {
namespace {

// An iteration aims at the first backward error, and accepts the second if it stalls.
constexpr double aimed_error = 2 * std::numeric_limits<double>::epsilon();
constexpr double allowed_error = 100 * aimed_error;

/// The most by which one call of an iterative solver is asked to reduce the residual.
constexpr double best_reduction = 1e-10;
constexpr int most_calls = 200;

/// The pattern depends only on whether τ is real.
Entries real_form(const Entries& L, Complex tau) {
  const int width = tau.imag() == 0 ? 1 : 2;
  std::vector<Eigen::Triplet<double>> terms;
  for (Index i = 0; i < width * L.rows(); ++i) terms.emplace_back(i, i, 1);
  for_each_entry(L, [&](Index i, Index j, double l) {
    for (int p = 0; p < width; ++p)
      terms.emplace_back(width * i + p, width * j + p, -tau.real() * l);
    if (width == 1) return;
    terms.emplace_back(2 * i, 2 * j + 1, tau.imag() * l);
    terms.emplace_back(2 * i + 1, 2 * j, -tau.imag() * l);
  });
  Entries matrix(width * L.rows(), width * L.rows());
  matrix.setFromTriplets(terms.begin(), terms.end());
  return matrix;
}

bool is_direct(SUNLinearSolver solver) {
  return SUNLinSolGetType(solver) == SUNLINEARSOLVER_DIRECT;
}

/// From version 7, SUNDIALS's direct solvers take any matrix for one of their own kind.
bool suits(SUNLinearSolver solver, SUNMatrix A) {
  switch (SUNLinSolGetID(solver)) {
    case SUNLINEARSOLVER_DENSE:
    case SUNLINEARSOLVER_LAPACKDENSE:
      return SUNMatGetID(A) == SUNMATRIX_DENSE;
    case SUNLINEARSOLVER_BAND:
    case SUNLINEARSOLVER_LAPACKBAND:
      return SUNMatGetID(A) == SUNMATRIX_BAND;
    case SUNLINEARSOLVER_KLU:
    case SUNLINEARSOLVER_SUPERLUMT:
      return SUNMatGetID(A) == SUNMATRIX_SPARSE;
    default:
      return true;
  }
}

}  // namespace

Operator::Operator(SUNMatrix matrix, const std::string& name, SolverFactory make)
    : L(read_matrix(matrix, name)), factory(std::move(make)) {
  if (!factory) {
    throw InputError("linear_solver",
                     "no linear_solver is given: it is a function such as SUNLinSol_Band");
  }
  require_dissipative(L.entries, name);
  // A factory that does not suit the matrix shows here, and not in the first step.
  const auto size = static_cast<sunindextype>(L.entries.rows());
  const auto y = own(N_VNew_Serial(size, L.context));
  const auto A = allocate_like(L, real_form(L.entries, 1));
  new_solver(y.get(), A.get());
}

Owned<SUNLinearSolver> Operator::new_solver(N_Vector y, SUNMatrix A) const {
  Owned<SUNLinearSolver> solver(factory(y, A, L.context));
  if (solver && suits(solver.get(), A)) return solver;
  const char* kind = L.storage == Storage::dense  ? "dense"
                     : L.storage == Storage::band ? "band"
                                                  : "sparse";
  throw InputError("linear_solver",
                   fmt::format("the linear_solver does not suit a {} matrix of size {}: it must "
                               "make a solver for that kind of matrix",
                               kind, N_VGetLength(y)));
}

void ShiftedSystem::factor(Complex tau) {
  tau_ = tau;
  matrix_ = real_form(operator_->L.entries, tau);
  norm_ = row_norm(matrix_);
  trusted_ = false;
  if (!solver_ || solution_.size() != matrix_.rows()) make_solver();
  write_matrix(matrix_, A_.get());
  check(SUNLinSolSetup(solver_.get(), A_.get()), "SUNLinSolSetup");
}

void ShiftedSystem::make_solver() {
  solver_.reset();
  solution_.setZero(matrix_.rows());
  x_ = own(N_VNew_Serial(static_cast<sunindextype>(matrix_.rows()), operator_->L.context));
  b_ = own(N_VClone(x_.get()));
  A_ = allocate_like(operator_->L, matrix_);
  auto solver = operator_->new_solver(x_.get(), A_.get());
  check(SUNLinSolSetATimes(solver.get(), this, multiply), "SUNLinSolSetATimes");
  check(SUNLinSolInitialize(solver.get()), "SUNLinSolInitialize");
  solver_ = std::move(solver);
}

int ShiftedSystem::multiply(void* self, N_Vector in, N_Vector out) {
  view(out).noalias() = static_cast<ShiftedSystem*>(self)->matrix_ * view(in);
  return 0;
}

void ShiftedSystem::solve(VectorRef<Complex> x) {
  if (tau_.imag() != 0) {
    return solve_real(Eigen::Map<Vector<double>>(detail::doubles(x.data()), 2 * x.size()));
  }
  solve_real(part_ = x.real());
  x.real() = part_;
  solve_real(part_ = x.imag());
  x.imag() = part_;
}

/// A right-hand side that is not finite stays so, for the integrator to report.
void ShiftedSystem::solve_real(VectorRef<double> x) {
  if (x.isZero(0)) return;
  if (trusted_) {
    view(b_.get()) = x;
    call_solver(0);
    x = view(x_.get());
  } else if (std::isfinite(norm_ * x.blueNorm())) {
    refine(x);
    x = solution_;
  } else {
    x.setConstant(NAN);
  }
}

/// Sets solution_ by iterative refinement on the true residual, which checks the user's solver.
/// This also restarts a Krylov method, and undoes the scaling of its preconditioner.
void ShiftedSystem::refine(const ConstVectorRef<double>& r) {
  const bool direct = is_direct(solver_.get());
  const double size = r.blueNorm();
  auto b = view(b_.get());
  if (direct || !((r - matrix_ * solution_).blueNorm() < size)) solution_.setZero();
  double before = HUGE_VAL;
  for (int calls = 0;; ++calls) {
    b = r - matrix_ * solution_;
    const double residual = b.blueNorm();
    const double scale = size + norm_ * solution_.blueNorm();
    const bool stalled = !(residual < 0.99 * before) || calls == most_calls;
    if (residual <= (direct || stalled ? allowed_error : aimed_error) * scale) {
      trusted_ = direct && calls == 1;
      return;
    }
    if (stalled) {
      fail(1, fmt::format("the linear solver leaves a relative residual of {:.1e} for {}{}",
                          residual / size, description(),
                          direct ? ""
                                 : ". That system is not symmetric, and may need a preconditioner "
                                   "or a larger Krylov space"));
    }
    b /= residual;
    call_solver(std::max(aimed_error * scale / residual / 2, best_reduction));
    solution_ += residual * view(x_.get());
    before = residual;
  }
}

void ShiftedSystem::call_solver(double tolerance) {
  view(x_.get()).setZero();
  check(SUNLinSolSetZeroGuess(solver_.get(), SUNTRUE), "SUNLinSolSetZeroGuess");
  const int flag = SUNLinSolSolve(solver_.get(), A_.get(), x_.get(), b_.get(), tolerance);
  const bool unfinished = flag == SUNLS_RES_REDUCED || flag == SUNLS_CONV_FAIL;
  if (trusted_ || !unfinished) check(flag, "SUNLinSolSolve");
}

void ShiftedSystem::check(int flag, const char* call) const {
  if (flag != 0) fail(flag, fmt::format("{} returned {} for {}", call, flag, description()));
}

std::string ShiftedSystem::description() const {
  return fmt::format("I − τL with τ = {:.3g}{:+.3g}i", tau_.real(), tau_.imag());
}

}  // namespace ahat::sundials
