#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

#include "ahat/ahat.hpp"

#include "support/errors.hpp"

namespace ahat::testing {

inline constexpr double pi = std::numbers::pi;
inline constexpr Complex i{0, 1};

/// One point, at which Δu = −2u: equations on it are ordinary ones.
inline Grid one_point() { return Grid::dirichlet({-1, 1}, 1); }

template <class Scalar>
struct Case {
  Problem<Scalar> problem;
  Vector<Scalar> initial;
};

/// u_t = u_xx + (1 − u²) u from a bump.
inline Case<double> allen_cahn(Index points) {
  auto problem = heat(Grid::dirichlet({-20, 20}, points), {}, [](double u) { return 1 - u * u; });
  return {problem, problem.sample([](double x) { return 0.5 * std::exp(-x * x / 4); })};
}

/// i u_t = −u_xx/2 − |u|²u from a moving soliton.
inline Case<Complex> soliton(Index points, double damping = 0) {
  auto problem = schroedinger(Grid::dirichlet({-20, 20}, points), {.damping = damping},
                              [](double rho) { return -rho; });
  return {problem, problem.sample([](double x) { return std::exp(i * x) / std::cosh(x); })};
}

template <class Scalar>
Vector<Scalar> solve(Stepper<Scalar>&& stepper, Vector<Scalar> u, double end, std::int64_t steps) {
  integrate(stepper, u, {.end = end, .steps = steps});
  return u;
}

}  // namespace ahat::testing
