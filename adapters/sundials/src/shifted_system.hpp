#pragma once

#include <memory>
#include <string>
#include <utility>

#include "ahat/sundials.hpp"

#include "matrix.hpp"

namespace ahat::sundials {

/// A user's matrix, and the factory of its linear solvers.
struct Operator {
  /// Throws InputError, for the field `name` or "linear_solver".
  Operator(SUNMatrix matrix, const std::string& name, SolverFactory make);

  Owned<SUNLinearSolver> new_solver(N_Vector y, SUNMatrix A) const;

  Matrix L;
  SolverFactory factory;
};

/// (I − τL) x = r for a complex τ = α + iβ, by one of the user's real solvers. Each entry l of L
/// becomes the block −l [α −β; β α], so a band stays a band, a vector is laid out as a complex one,
/// and the condition number is that of the complex system. A real τ needs no blocks.
class ShiftedSystem {
 public:
  explicit ShiftedSystem(std::shared_ptr<const Operator> op) : operator_(std::move(op)) {}
  ShiftedSystem(const ShiftedSystem&) = delete;  // the solver holds its address
  ShiftedSystem& operator=(const ShiftedSystem&) = delete;

  /// The solver is kept from one shift to the next, and with it any analysis of the pattern.
  void factor(Complex tau);

  /// Replaces r by x, to a backward error near rounding.
  void solve(VectorRef<Complex> x);

 private:
  void make_solver();
  void solve_real(VectorRef<double> x);
  void refine(const ConstVectorRef<double>& r);
  void call_solver(double tolerance);
  void check(int flag, const char* call) const;
  std::string description() const;
  static int multiply(void* self, N_Vector in, N_Vector out);

  std::shared_ptr<const Operator> operator_;
  Complex tau_;
  Entries matrix_;
  double norm_ = 0;
  bool trusted_ = false;     ///< a direct solver, whose first answer with these factors was right
  Vector<double> solution_;  ///< the last, from which an iteration starts
  Vector<double> part_;
  Owned<N_Vector> x_;
  Owned<N_Vector> b_;
  Owned<SUNMatrix> A_;
  Owned<SUNLinearSolver> solver_;
};

}  // namespace ahat::sundials
