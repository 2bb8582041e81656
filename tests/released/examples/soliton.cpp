// A second-order soliton of i u_t = −u_xx/2 − |u|²u, and a method that is refused for it.

#include <cmath>
#include <iostream>

#include "ahat/ahat.hpp"

int main() {
  const auto grid = ahat::Grid::dirichlet({-32.0, 32.0}, 8191);
  const auto problem = ahat::schroedinger(grid, {.kinetic = 0.5}, [](double rho) { return -rho; });
  auto u = problem.sample([](double x) { return 2 / std::cosh(x); });

  ahat::Collocation stepper(problem, ahat::gauss(4));  // proved Î-stable here
  const auto summary = ahat::integrate(stepper, u, {.end = 1.5, .steps = 30});
  std::cout << "mass " << problem.mass(u) << " at t = " << summary.time << '\n';

  try {
    ahat::LinearlyImplicit bad(problem, ahat::nodes("1/4,1/3"));  // throws StabilityError
  } catch (const ahat::StabilityError& refusal) {
    std::cout << refusal.what() << '\n';
  }
}
