// Allen–Cahn, u_t = u_xx + u − u³ on (−10, 10), as a program for SUNDIALS has it.

#include "ahat/sundials.hpp"

#include <cmath>
#include <iostream>

#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>

#include "ahat/ahat.hpp"
#include "ahat/arkode.hpp"

struct Data {
  sunindextype n = 399;
  double dx = 0.05;
};

int rhs(sunrealtype /*t*/, N_Vector y, N_Vector ydot, void* user_data) {
  const auto [n, dx] = *static_cast<const Data*>(user_data);
  const double* u = N_VGetArrayPointer(y);
  for (sunindextype i = 0; i < n; ++i) {
    const double neighbours = (i > 0 ? u[i - 1] : 0) + (i + 1 < n ? u[i + 1] : 0);
    NV_Ith_S(ydot, i) = (neighbours - 2 * u[i]) / (dx * dx) + u[i] - u[i] * u[i] * u[i];
  }
  return 0;
}

void set_bump(N_Vector y, const Data& data) {
  for (sunindextype i = 0; i < data.n; ++i) {
    NV_Ith_S(y, i) = 0.5 / std::cosh(-10 + static_cast<double>(i + 1) * data.dx);
  }
}

void with_callback(SUNMatrix L, N_Vector y, Data& data) {
  const auto problem = ahat::sundials::make_problem(
      {.rhs = rhs, .user_data = &data, .y0 = y, .L = L, .linear_solver = SUNLinSol_Band});
  ahat::Collocation stepper(problem, ahat::radau(3));
  ahat::integrate(stepper, ahat::sundials::view(y), {.end = 5, .tolerance = 1e-8});
}

void with_pointwise_term(SUNMatrix L, N_Vector y) {
  const auto domain = ahat::sundials::make_domain(L, SUNLinSol_Band);
  const auto problem = ahat::heat(domain, {}, [](double u) { return 1 - u * u; });
  ahat::LinearlyImplicit stepper(problem, ahat::radau(3));
  ahat::integrate(stepper, ahat::sundials::view(y), {.end = 5, .steps = 200});
}

void gate_tables() {
  const auto heat = ahat::ProblemClass::dissipative;
  ahat::sundials::require(ARKODE_SDIRK_5_3_4, heat);     // passes
  ahat::sundials::require("ARKODE_TRBDF2_3_3_2", heat);  // throws
}

int main() {
  SUNContext context = nullptr;
#if SUNDIALS_VERSION_MAJOR >= 7
  SUNContext_Create(SUN_COMM_NULL, &context);
#else
  SUNContext_Create(nullptr, &context);
#endif
  Data data;
  N_Vector y = N_VNew_Serial(data.n, context);
  SUNMatrix L = SUNBandMatrix(data.n, 1, 1, context);
  for (sunindextype i = 0; i < data.n; ++i) {
    SM_ELEMENT_B(L, i, i) = -2 / (data.dx * data.dx);
    if (i > 0) SM_ELEMENT_B(L, i, i - 1) = SM_ELEMENT_B(L, i - 1, i) = 1 / (data.dx * data.dx);
  }

  set_bump(y, data);
  with_callback(L, y, data);
  std::cout << "collocation: u(0) = " << NV_Ith_S(y, data.n / 2) << '\n';

  set_bump(y, data);
  with_pointwise_term(L, y);
  std::cout << "pointwise: u(0) = " << NV_Ith_S(y, data.n / 2) << '\n';

  try {
    gate_tables();
  } catch (const ahat::StabilityError& refusal) {
    std::cout << refusal.what() << '\n';
  }

  SUNMatDestroy(L);
  N_VDestroy(y);
  SUNContext_Free(&context);
}
