#include "case/parsed_case.hpp"

#include <cmath>
#include <type_traits>

#include <fmt/format.h>

namespace ahat::detail::cases {
namespace {

template <class Scalar>
Vector<Scalar> sample_finite(const ParsedCase& spec, std::string_view key,
                             const Problem<Scalar>& problem, const Function<Scalar>& f, double t) {
  Vector<Scalar> values = problem.sample(f, t);
  for (Index j = 0; j < values.size(); ++j) {
    const Complex value = values[j];
    if (std::isfinite(value.real()) && std::isfinite(value.imag())) continue;
    const bool infinite = std::isinf(value.real()) || std::isinf(value.imag());
    spec.settings.find(key)->reject(fmt::format("is {} at {} and t = {:g}, and must be finite",
                                                infinite ? "infinite" : "NaN", spec.space.locate(j),
                                                t));
  }
  return values;
}

}  // namespace

const Model& model_in(const AnyCaseProblem& equation) {
  return *std::visit([](const auto& any) { return model_of(any.problem).get(); }, equation);
}

ProblemClass ParsedCase::problem_class() const { return integrator.class_for(model_in(equation)); }

std::string ParsedCase::describe() const {
  const bool heat = std::holds_alternative<CaseProblem<double>>(equation);
  return fmt::format("{} equation on {}, from t = 0 to {:g}", heat ? "heat" : "Schrödinger",
                     space.describe(), schedule.end);
}

template <StateScalar Scalar>
Samples<Scalar> sample(const ParsedCase& spec, const CaseProblem<Scalar>& equation) {
  const auto& [problem, initial, exact] = equation;
  Samples<Scalar> samples{sample_finite(spec, "equation.initial", problem, initial, 0), {}};
  if (spec.ground_state && !spec.space.ranks().any(!samples.initial.isZero(0))) {
    spec.settings.find("equation.initial")->reject("a guess for the ground state must not be 0");
  }
  if (exact) {
    samples.exact = sample_finite(spec, "equation.exact", problem, *exact, spec.schedule.end);
  }
  spec.space.ranks().barrier();  // no rank may go on with a case that another has refused
  return samples;
}

template <StateScalar Scalar>
std::optional<GroundState> find_ground_state(const ParsedCase& spec, const Problem<Scalar>& problem,
                                             Vector<Scalar>& u,
                                             const std::function<void(double fraction)>& progress) {
  if constexpr (std::is_same_v<Scalar, Complex>) {
    if (auto options = spec.ground_state) {
      options->progress = progress;
      return spec.settings.with_context([&] { return ground_state(problem, u, *options); });
    }
  }
  return std::nullopt;
}

template std::optional<GroundState> find_ground_state(const ParsedCase&, const Problem<double>&,
                                                      Vector<double>&,
                                                      const std::function<void(double)>&);
template std::optional<GroundState> find_ground_state(const ParsedCase&, const Problem<Complex>&,
                                                      Vector<Complex>&,
                                                      const std::function<void(double)>&);
template Samples<double> sample(const ParsedCase&, const CaseProblem<double>&);
template Samples<Complex> sample(const ParsedCase&, const CaseProblem<Complex>&);

}  // namespace ahat::detail::cases
