#pragma once

#include <numbers>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "ahat/detail/ranks.hpp"

#include "fields/orders.hpp"

namespace ahat::testing {

inline Grid ring_of(double half_width, Index points) {
  return Grid::periodic({-half_width, half_width}, points, Scheme::spectral);
}

inline Grid plane_of(Index points, const detail::Ranks& ranks = detail::Ranks::alone()) {
  const Axis axis{{-8, 8}, points, Boundary::periodic};
  return {{axis, axis}, Scheme::spectral, ranks};
}

/// A problem, and a formula for each field that gives its start, and perhaps its solution.
template <class Scalar>
struct Example {
  Problem<Scalar> problem;
  std::vector<std::string> formulas;

  Vector<Scalar> at(double t) const {
    std::vector<Function<Scalar>> functions;
    functions.reserve(formulas.size());
    for (const std::string& text : formulas) functions.emplace_back(Formula(text));
    return problem.sample_fields(functions, t);
  }

  Vector<Scalar> by_collocation(double end) const {
    return end_state(Collocation(problem, radau(7)), at(0), {.end = end, .tolerance = 1e-12});
  }
};

inline Example<Complex> manakov(bool coupled) {
  const std::string s = "sech(x - t/2)*exp(i*(x/2 + 3*t/8))";
  const Formula attraction("-(abs(u)^2 + abs(v)^2)");
  return {coupled_schroedinger(ring_of(30, 384),
                               {{"u", {.source = Formula(coupled ? "v" : "0")}, attraction},
                                {"v", {.source = Formula(coupled ? "u" : "0")}, attraction}}),
          {(coupled ? "cos(t)*" : "0.6*") + s, (coupled ? "-i*sin(t)*" : "0.8*") + s}};
}

inline Example<Complex> rotating_trap() {
  const std::string X = "(x*cos(t/2) - y*sin(t/2))";
  const std::string Y = "(x*sin(t/2) + y*cos(t/2))";
  return {
      schroedinger(plane_of(48), {.potential = Formula("(x^2 + y^2)/2"), .rotation = 0.5}),
      {"exp(-((" + X + " - cos(t))^2 + " + Y + "^2)/2 - i*(t + " + X + "*sin(t) - sin(2*t)/4))"}};
}

inline Example<Complex> ginzburg_landau() {
  return {schroedinger(ring_of(5 * std::numbers::pi, 32),
                       {.kinetic = 0, .damping = 1, .absorption = Formula("rho"), .gain = 1},
                       Formula("1.5*rho")),
          {"sqrt(0.96)*exp(i*(0.2*x - 1.44*t))"}};
}

inline Example<Complex> fibre() {
  return {schroedinger(ring_of(16, 64), {.symbol = Formula("kx^3/20")}, Formula("-rho")),
          {"1.2*sech(x)"}};
}

inline Example<Complex> nonlocal_gas() {
  return {schroedinger(ring_of(10, 96), {.potential = Formula("x^2/2")},
                       Formula("rho + 4*(1 + t)*filter(exp(-k2/4), rho) + x*integral(x*rho)/4")),
          {"exp(-(x - 1)^2/2 + i*x/2)"}};
}

inline Example<double> gray_scott() {
  return {coupled_heat(ring_of(1, 96),
                       {{"a", {.diffusion = 2e-3, .source = Formula("-a*b^2 + 0.04*(1 - a)")}},
                        {"b", {.diffusion = 1e-3, .source = Formula("a*b^2 - 0.1*b")}}}),
          {"1 - exp(-80*(x + 0.05)^2)/2", "exp(-80*x^2)/2"}};
}

}  // namespace ahat::testing
