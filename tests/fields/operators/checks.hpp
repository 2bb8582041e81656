#pragma once

#include <numbers>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "fields/orders.hpp"
#include "support/grids.hpp"

namespace ahat::testing {

inline constexpr double pi = std::numbers::pi;

inline Axis circle(Index points, double radius = pi) {
  return {{-radius, radius}, points, Boundary::periodic};
}

/// The largest modulus of a formula of a state, which is real or complex.
template <class Scalar>
double largest(const Problem<Scalar>& problem, const std::string& state, const std::string& text) {
  return problem.observe(Formula("maximum(abs(" + text + "))"), problem.sample(Formula(state)));
}

/// The relative error at the end, after a start from the exact solution.
template <class Scalar>
double error_of(Stepper<Scalar>&& stepper, const Problem<Scalar>& problem, const std::string& exact,
                const Schedule& schedule) {
  const Formula solution(exact);
  return relative_error(end_state<Scalar>(std::move(stepper), problem.sample(solution), schedule),
                        problem.sample(solution, schedule.end));
}

/// Expects collocation to show the orders of its nodes, from so many steps to twice as many.
template <class Scalar>
void expect_orders(const Problem<Scalar>& problem, const std::string& exact, double end,
                   std::int64_t steps, const std::vector<Method>& methods = {gauss(2), radau(2)}) {
  const Formula solution(exact);
  for (const Method& method : methods) {
    const auto make = [&] { return Collocation(problem, method); };
    EXPECT_NEAR(
        measured_order(make, problem.sample(solution), problem.sample(solution, end), end, steps),
        method.order(), 0.2)
        << method.name() << " on " << exact;
  }
}

}  // namespace ahat::testing
