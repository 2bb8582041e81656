#pragma once

#include <string>
#include <variant>

#include "ahat/problem.hpp"

#include "case/integrator.hpp"
#include "counterexamples/test_equation.hpp"

namespace ahat::detail::cases {

template <StateScalar Scalar>
struct DiscreteProblem {
  Problem<Scalar> problem;
  Vector<Scalar> initial;
};

using AnyDiscreteProblem =
    std::variant<DiscreteProblem<double>, DiscreteProblem<Complex>>;

AnyDiscreteProblem discretise(const TestProblem& test);

/// The gate's message if it refuses the method for that equation; empty if it does not.
std::string refusal_of(const Method& method, TestEquation equation);

/// Collocation or, with every eigenvalue of D at 0, the linearly implicit method. It bypasses the
/// gate only if the gate would refuse it.
Integrator integrator_for(const Method& method, bool linearly_implicit, TestEquation equation);

}  // namespace ahat::detail::cases
