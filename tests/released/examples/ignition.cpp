// The case of ignition.toml: u_t = u_xx + u², which cools from a low start and blows up from a high
// one.

#include <cmath>
#include <iostream>
#include <numbers>

#include "ahat/ahat.hpp"

int main() {
  const auto grid = ahat::Grid::dirichlet({0.0, 1.0}, 999);
  const auto problem = ahat::heat(grid, {.diffusion = 1}, [](double u) { return u; });
  ahat::Collocation stepper(problem, ahat::radau(5));  // proved Â-stable here

  for (const double a : {5.0, 20.0}) {
    auto u = problem.sample([a](double x) { return a * std::sin(std::numbers::pi * x); });
    try {
      ahat::integrate(stepper, u, {.end = 0.2, .tolerance = 1e-8});
      std::cout << "a = " << a << ": the peak falls to " << u.maxCoeff() << '\n';
    } catch (const ahat::IntegrationError& error) {
      std::cout << "a = " << a << ": blow-up at t = " << error.summary().time << '\n';
    }
  }
}
