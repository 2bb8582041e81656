#include "case/integrator.hpp"

#include <fmt/format.h>

#include "ahat/collocation.hpp"
#include "ahat/detail/splitting_choice.hpp"
#include "ahat/detail/within_memory.hpp"
#include "ahat/linearly_implicit.hpp"
#include "ahat/splitting.hpp"

namespace ahat::detail::cases {

std::string Integrator::describe() const { return method_name() + ", " + name; }

ProblemClass Integrator::class_for(const Model& model) const {
  return splitting ? linear_class(model) : model.traits().problem_class;
}

int Integrator::order() const {
  if (splitting) return splitting_order;
  if (name == "besse") return 2;
  return relaxation ? method.stages() : method.order();
}

Certificate Integrator::certify(ProblemClass problem_class) const {
  const auto pass = [&](const auto& candidate) {
    return allow_unstable ? ahat::certify(candidate, problem_class, uncertified)
                          : ahat::certify(candidate, problem_class);
  };
  if (splitting) return pass(*splitting);
  return relaxation ? pass(*relaxation) : pass(method);
}

template <StateScalar Scalar>
Stepper<Scalar> Integrator::make_stepper(const Problem<Scalar>& problem) const {
  const auto make = [&](auto... bypass) -> Stepper<Scalar> {
    if (splitting) return Splitting<Scalar>(problem, *splitting, bypass...);
    if (relaxation) return LinearlyImplicit<Scalar>(problem, *relaxation, bypass..., options);
    return Collocation<Scalar>(problem, method, bypass..., options);
  };
  const double bytes =
      run_memory(static_cast<double>(problem.size()), model_of(problem)->shape().parts,
                 splitting ? 0 : method.stages());
  return within_memory(
      bytes,
      fmt::format("besides its solver, a run on {} points", problem.size() / problem.fields()),
      [&] { return allow_unstable ? make(uncertified) : make(); });
}

template Stepper<double> Integrator::make_stepper(const Problem<double>&) const;
template Stepper<Complex> Integrator::make_stepper(const Problem<Complex>&) const;

std::string stability_for(ProblemClass problem_class) {
  return std::string(symbol(required_notion(problem_class))) + "-stable";
}

}  // namespace ahat::detail::cases
