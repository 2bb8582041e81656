#pragma once

#include <string>
#include <variant>

#include "ahat/problem.hpp"

#include "case/scheme.hpp"
#include "counterexamples/flow.hpp"

namespace ahat::app {

template <StateScalar Scalar>
struct InitialValueProblem {
  Problem<Scalar> problem;
  Vector<Scalar> initial;
};

using AnyInitialValueProblem =
    std::variant<InitialValueProblem<double>, InitialValueProblem<Complex>>;

AnyInitialValueProblem pose(const Specimen& specimen);

/// The gate's message if it refuses the method for that flow; empty if it does not.
std::string refusal_of(const Method& method, Flow flow);

/// Collocation or, with every eigenvalue of D at 0, the linearly implicit method. It bypasses the
/// gate only if the gate would refuse it.
Scheme scheme_for(const Method& method, bool linearly_implicit, Flow flow);

}  // namespace ahat::app
