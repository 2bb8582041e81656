#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>

#include "ahat/problem.hpp"

#include "case/integrator.hpp"

namespace ahat::detail::cases {

/// The equations on which the experiments compare methods.
enum class TestEquation { heat, nls, damped_nls };

/// A test equation on (−half_width, half_width), with second differences and zero boundary values.
struct TestProblem {
  TestEquation equation = TestEquation::heat;
  std::int64_t points = 0;
  double half_width = 20;
  bool packet = false;  ///< NLS starts from exp(ix − x²/4) in place of the soliton
};

inline constexpr double test_kinetic = 0.5;
inline constexpr double test_damping = 0.003;
inline constexpr double test_end_time = 2;

constexpr std::string_view name_of(TestEquation equation) {
  return equation == TestEquation::heat  ? "heat"
         : equation == TestEquation::nls ? "NLS"
                                         : "damped NLS";
}

template <StateScalar Scalar>
struct DiscreteProblem {
  Problem<Scalar> problem;
  Vector<Scalar> initial;
};

using AnyDiscreteProblem = std::variant<DiscreteProblem<double>, DiscreteProblem<Complex>>;

AnyDiscreteProblem discretise(const TestProblem& test);

/// The eigenvalue k of −Δ on the mesh. They ascend from k = 1 to the number of points.
double squared_wavenumber(const TestProblem& test, std::int64_t k);

/// The gate's message if it refuses the method for that equation; empty if it does not.
std::string refusal_of(const Method& method, TestEquation equation);
std::string refusal_of(const SplittingMethod& method, TestEquation equation);

/// Collocation or, with every eigenvalue of D at 0, the linearly implicit method. It bypasses the
/// gate only if the gate would refuse it.
Integrator integrator_for(const Method& method, bool linearly_implicit, TestEquation equation);
Integrator integrator_for(const SplittingMethod& method, TestEquation equation);

}  // namespace ahat::detail::cases
