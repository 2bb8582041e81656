#include "case/case.hpp"

#include <cmath>

#include <fmt/core.h>

namespace ahat::app {
namespace {

template <class Scalar>
Vector<Scalar> sample_finite(const Case& spec, std::string_view key, const Problem<Scalar>& problem,
                             const Function<Scalar>& f, double t) {
  Vector<Scalar> values = problem.sample(f, t);
  for (Index j = 0; j < values.size(); ++j) {
    const Complex value = values[j];
    if (std::isfinite(value.real()) && std::isfinite(value.imag())) continue;
    const bool infinite = std::isinf(value.real()) || std::isinf(value.imag());
    spec.settings.find(key)->reject(
        fmt::format("is {} at x = {:g} (index {}) and t = {:g}, and must be finite",
                    infinite ? "infinite" : "NaN", spec.grid.coordinates()[j], j, t));
  }
  return values;
}

}  // namespace

ProblemClass Case::problem_class() const {
  return std::visit([](const auto& any) { return any.problem.problem_class(); }, equation);
}

std::string Case::describe() const {
  const bool heat = std::holds_alternative<Equation<double>>(equation);
  return fmt::format("{} equation on {} point{}, from t = 0 to {:g}", heat ? "heat" : "Schrödinger",
                     grid.size(), grid.size() == 1 ? "" : "s", schedule.end);
}

template <StateScalar Scalar>
Samples<Scalar> sample(const Case& spec, const Equation<Scalar>& equation) {
  const auto& [problem, initial, exact] = equation;
  Samples<Scalar> samples{sample_finite(spec, "equation.initial", problem, initial, 0), {}};
  if (exact) {
    samples.exact = sample_finite(spec, "equation.exact", problem, *exact, spec.schedule.end);
  }
  return samples;
}

template Samples<double> sample(const Case&, const Equation<double>&);
template Samples<Complex> sample(const Case&, const Equation<Complex>&);

}  // namespace ahat::app
