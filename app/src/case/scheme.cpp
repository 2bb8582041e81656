#include "case/scheme.hpp"

#include "ahat/collocation.hpp"
#include "ahat/linearly_implicit.hpp"

namespace ahat::app {

std::string Scheme::describe() const { return method.name() + ", " + integrator; }

int Scheme::order() const {
  if (integrator == "besse") return 2;
  return relaxation ? method.stages() : method.order();
}

Certificate Scheme::certify(ProblemClass problem_class) const {
  const auto pass = [&](const auto& candidate) {
    return allow_unstable ? ahat::certify(candidate, problem_class, uncertified)
                          : ahat::certify(candidate, problem_class);
  };
  return relaxation ? pass(*relaxation) : pass(method);
}

template <StateScalar Scalar>
Stepper<Scalar> Scheme::make_stepper(const Problem<Scalar>& problem) const {
  const auto make = [&](auto... bypass) -> Stepper<Scalar> {
    if (relaxation) return LinearlyImplicit<Scalar>(problem, *relaxation, bypass..., options);
    return Collocation<Scalar>(problem, method, bypass..., options);
  };
  return allow_unstable ? make(uncertified) : make();
}

template Stepper<double> Scheme::make_stepper(const Problem<double>&) const;
template Stepper<Complex> Scheme::make_stepper(const Problem<Complex>&) const;

std::string stability_for(ProblemClass problem_class) {
  return std::string(symbol(required_notion(problem_class))) + "-stable";
}

}  // namespace ahat::app
