// A soliton under the drivers of Boost.Odeint, with fixed steps and then with error control.

#include "ahat/odeint.hpp"

#include <cmath>
#include <iostream>

#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/integrate/integrate_const.hpp>

#include "ahat/ahat.hpp"

int main() try {
  using namespace boost::numeric::odeint;
  const auto grid = ahat::Grid::dirichlet({-32.0, 32.0}, 2047);
  const auto problem = ahat::schroedinger(grid, {.kinetic = 0.5}, [](double rho) { return -rho; });
  auto u = problem.sample([](double x) { return 2 / std::cosh(x); });

  const ahat::odeint::FixedStepper fixed(ahat::Collocation(problem, ahat::gauss(4)));
  integrate_const(fixed, problem, u, 0.0, 1.5, 0.0625, [](const auto& state, double t) {
    std::cout << "t = " << t << ": peak " << state.cwiseAbs().maxCoeff() << '\n';
  });
  std::cout << fixed.native().work().factorisations << " factorisation\n";

  const ahat::odeint::ControlledStepper controlled(ahat::LinearlyImplicit(problem, ahat::gauss(4)),
                                                   {.tolerance = 1e-6, .span = 1.5});
  integrate_adaptive(controlled, problem, u, 1.5, 3.0, 0.1);
  std::cout << "at t = 3, mass " << problem.mass(u) << '\n';
} catch (const std::exception& error) {  // ahat's or Odeint's
  std::cerr << error.what() << '\n';
  return 1;
}
