#pragma once

#include <functional>
#include <vector>

#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include "ahat/sundials.hpp"

#include "integrators/problems.hpp"

namespace ahat::testing {

using sundials::make_problem;
using sundials::view;

/// u_t = u_xx + (1 − u²) u + sin(t) exp(−x²) on (−20, 20), for ahat and as a user of SUNDIALS has
/// it.
class Sundials : public ::testing::Test {
 protected:
  static constexpr int n = 99;
  static constexpr double dx = 0.4;

  Sundials() {
#if SUNDIALS_VERSION_MAJOR >= 7
    SUNContext_Create(SUN_COMM_NULL, &context);
#else
    SUNContext_Create(nullptr, &context);
#endif
    y = N_VNew_Serial(n, context);
    view(y) = initial;
  }

  ~Sundials() override {
    for (SUNMatrix matrix : matrices_) SUNMatDestroy(matrix);
    N_VDestroy(y);
    SUNContext_Free(&context);
  }

  static double forcing(double x, double t) { return std::sin(t) * std::exp(-x * x); }

  static Eigen::MatrixXd second_difference() {
    Eigen::MatrixXd L = Eigen::MatrixXd::Zero(n, n);
    L.diagonal().setConstant(-2);
    L.diagonal(1).setOnes();
    L.diagonal(-1).setOnes();
    return L / (dx * dx);
  }

  SUNMatrix keep(SUNMatrix matrix) { return matrices_.emplace_back(matrix); }

  SUNMatrix dense(const Eigen::MatrixXd& L = second_difference()) {
    SUNMatrix A = keep(SUNDenseMatrix(L.rows(), L.cols(), context));
    std::copy_n(L.data(), L.size(), SM_DATA_D(A));
    return A;
  }

  SUNMatrix band(const Eigen::MatrixXd& L = second_difference()) {
    SUNMatrix A = keep(SUNBandMatrix(n, 1, 1, context));
    for (int j = 0; j < n; ++j) {
      for (int k = std::max(j - 1, 0); k < std::min(j + 2, n); ++k) SM_ELEMENT_B(A, k, j) = L(k, j);
    }
    return A;
  }

  SUNMatrix sparse(int type, const Eigen::MatrixXd& L = second_difference()) {
    return keep(SUNSparseFromDenseMatrix(dense(L), 0, type));
  }

  static int remainder(double t, N_Vector state, N_Vector slope, void* self) {
    for (int j = 0; j < n; ++j) {
      const double u = view(state)[j];
      view(slope)[j] = u - u * u * u + forcing(-20 + (j + 1) * dx, t);
    }
    const auto& extra = static_cast<Sundials*>(self)->extra;
    return extra ? extra(t, state, slope) : 0;
  }

  static int rhs(double t, N_Vector state, N_Vector slope, void* self) {
    const int flag = remainder(t, state, slope, self);
    const auto u = view(state);
    view(slope) -= 2 * u / (dx * dx);
    view(slope).head(n - 1) += u.tail(n - 1) / (dx * dx);
    view(slope).tail(n - 1) += u.head(n - 1) / (dx * dx);
    return flag;
  }

  sundials::System system() {
    return {.rhs = rhs, .user_data = this, .y0 = y, .L = band(), .linear_solver = SUNLinSol_Band};
  }

  /// From the initial state, in y.
  Vector<double> run(Stepper<double>&& stepper, const Schedule& schedule) {
    view(y) = initial;
    summary = integrate(stepper, view(y), schedule);
    return view(y);
  }

  const Problem<double> native =
      heat(Grid::dirichlet({-20, 20}, n), {.source = forcing}, [](double u) { return 1 - u * u; });
  /// It has a zero at a point, and tails far below rounding.
  const Vector<double> initial = native.sample([](double x) { return x * std::exp(-x * x / 4); });
  SUNContext context = nullptr;
  N_Vector y = nullptr;
  Summary summary;
  /// May add to the slope, and gives the callback's flag.
  std::function<int(double, N_Vector, N_Vector)> extra;

 private:
  std::vector<SUNMatrix> matrices_;
};

}  // namespace ahat::testing
