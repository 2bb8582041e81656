#include "case/case.hpp"

#include <cmath>
#include <type_traits>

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
    spec.settings.find(key)->reject(fmt::format("is {} at {} and t = {:g}, and must be finite",
                                                infinite ? "infinite" : "NaN", spec.space.locate(j),
                                                t));
  }
  return values;
}

}  // namespace

ProblemClass Case::problem_class() const {
  return std::visit([](const auto& any) { return any.problem.problem_class(); }, equation);
}

std::string Case::describe() const {
  const bool heat = std::holds_alternative<Equation<double>>(equation);
  return fmt::format("{} equation on {}, from t = 0 to {:g}", heat ? "heat" : "Schrödinger",
                     space.describe(), schedule.end);
}

template <StateScalar Scalar>
Samples<Scalar> sample(const Case& spec, const Equation<Scalar>& equation) {
  const auto& [problem, initial, exact] = equation;
  Samples<Scalar> samples{sample_finite(spec, "equation.initial", problem, initial, 0), {}};
  if (spec.ground_state && !spec.space.ranks().any(!samples.initial.isZero(0))) {
    spec.settings.find("equation.initial")->reject("a guess for the ground state must not be 0");
  }
  if (exact) {
    samples.exact = sample_finite(spec, "equation.exact", problem, *exact, spec.schedule.end);
  }
  spec.space.ranks().meet();  // none may act on a case that another has refused
  return samples;
}

template <StateScalar Scalar>
std::optional<GroundState> settle(const Case& spec, const Problem<Scalar>& problem,
                                  Vector<Scalar>& u,
                                  const std::function<void(double fraction)>& progress) {
  if constexpr (std::is_same_v<Scalar, Complex>) {
    if (auto options = spec.ground_state) {
      options->progress = progress;
      return spec.settings.blame([&] { return ground_state(problem, u, *options); });
    }
  }
  return std::nullopt;
}

template std::optional<GroundState> settle(const Case&, const Problem<double>&, Vector<double>&,
                                           const std::function<void(double)>&);
template std::optional<GroundState> settle(const Case&, const Problem<Complex>&, Vector<Complex>&,
                                           const std::function<void(double)>&);
template Samples<double> sample(const Case&, const Equation<double>&);
template Samples<Complex> sample(const Case&, const Equation<Complex>&);

}  // namespace ahat::app
