#pragma once

#include <optional>
#include <string>

#include "ahat/certificate.hpp"
#include "ahat/detail/model.hpp"
#include "ahat/problem.hpp"
#include "ahat/stepper.hpp"

namespace ahat::detail::cases {

/// An integrator with its method: what [method] and --allow-unstable ask for.
struct Integrator {
  std::string name = "collocation";
  Method method;
  std::optional<Relaxation> relaxation{};  ///< of the linearly implicit integrators
  StepperOptions options{};
  bool allow_unstable = false;
  std::optional<SplittingMethod> splitting{};  ///< which then stands in the place of `method`
  int splitting_order = 0;                     ///< on the case's problem

  /// The nodes or the weights, as text.
  const std::string& method_name() const { return splitting ? splitting->name() : method.name(); }

  /// The class for which the gate must pass it on this problem.
  ProblemClass class_for(const Model& model) const;

  /// "gauss:3, collocation".
  std::string describe() const;

  /// The order in time on a smooth solution.
  int order() const;

  /// Throws StabilityError unless the gate passes the method or is bypassed.
  Certificate certify(ProblemClass problem_class) const;

  template <StateScalar Scalar>
  Stepper<Scalar> make_stepper(const Problem<Scalar>& problem) const;
};

/// The name of the notion that the gate asks for: "Â-stable" or "Î-stable".
std::string stability_for(ProblemClass problem_class);

}  // namespace ahat::detail::cases
