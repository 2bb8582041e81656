#include "case/parsed_case.hpp"

#include <cmath>
#include <type_traits>

#include <fmt/format.h>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/text.hpp"

namespace ahat::detail::cases {
namespace {

/// A formula may not suit the space, as dx() does not suit a mesh. Each field is then sampled
/// alone, to find the setting at fault.
template <class Scalar>
Vector<Scalar> sample_key(const ParsedCase& spec, std::string_view name,
                          const Problem<Scalar>& problem,
                          const std::vector<Function<Scalar>>& functions, double t) {
  try {
    return problem.sample_fields(functions, t);
  } catch (const InputError& error) {
    if (error.field().starts_with("materials.")) spec.settings.reject(error);
    for (int c = 0; c < problem.fields(); ++c) {
      const Setting* setting = spec.settings.find(c, name);
      if (setting != nullptr) setting->with_context([&] { problem.sample(functions[c], t); });
    }
    throw;
  }
}

template <class Scalar>
void require_finite_values(const ParsedCase& spec, std::string_view name,
                           const Vector<Scalar>& values, double t) {
  const Index points = values.size() / spec.settings.field_count();
  for (Index j = 0; j < values.size(); ++j) {
    const Complex value = values[j];
    if (std::isfinite(value.real()) && std::isfinite(value.imag())) continue;
    const bool infinite = std::isinf(value.real()) || std::isinf(value.imag());
    spec.settings.find(static_cast<int>(j / points), name)
        ->reject(fmt::format("is {} at {} and t = {:g}, and must be finite",
                             infinite ? "infinite" : "NaN", spec.space.locate(j % points), t));
  }
}

/// With a total mass some fields may start from 0, and with a mass for each field none may.
template <class Scalar>
void require_guess(const ParsedCase& spec, const GroundStateOptions& options,
                   const Vector<Scalar>& guess) {
  const int parts = options.masses.empty() ? 1 : spec.settings.field_count();
  const Index size = guess.size() / parts;
  for (int c = 0; c < parts; ++c) {
    if (spec.space.ranks().any(!guess.segment(c * size, size).isZero(0))) continue;
    spec.settings.find(c, "initial")->reject("a guess for the ground state must not be 0");
  }
}

}  // namespace

const Model& model_in(const AnyCaseProblem& equation) {
  return *std::visit([](const auto& any) { return model_of(any.problem).get(); }, equation);
}

std::vector<int> ParsedCase::exact_fields() const {
  std::vector<int> fields;
  for (int c = 0; c < settings.field_count(); ++c) {
    if (settings.find(c, "exact") != nullptr) fields.push_back(c);
  }
  return fields;
}

ProblemClass ParsedCase::problem_class() const { return integrator.class_for(model_in(equation)); }

std::string ParsedCase::describe() const {
  const bool heat = std::holds_alternative<CaseProblem<double>>(equation);
  const std::string fields =
      settings.fields.empty() ? "" : " for " + list_of(settings.field_names(), "and");
  return fmt::format("{} equation{} on {}, from t = 0 to {:g}", heat ? "heat" : "Schrödinger",
                     fields, space.describe(), schedule.end);
}

template <StateScalar Scalar>
Samples<Scalar> sample(const ParsedCase& spec, const CaseProblem<Scalar>& equation) {
  const double end = spec.schedule.end;
  Samples<Scalar> samples{sample_key(spec, "initial", equation.problem, equation.initial, 0), {}};
  model_of(equation.problem)->write_held(0, doubles(samples.initial.data()));
  require_finite_values(spec, "initial", samples.initial, 0);
  if (spec.ground_state) require_guess(spec, *spec.ground_state, samples.initial);
  if (!spec.exact_fields().empty()) {
    samples.exact = sample_key(spec, "exact", equation.problem, equation.exact, end);
    if (!spec.stop_when) require_finite_values(spec, "exact", *samples.exact, end);
  }
  spec.space.ranks().barrier();  // no rank may go on with a case that another has refused
  return samples;
}

template <StateScalar Scalar>
StopCondition<Scalar> stop_condition(const ParsedCase& spec) {
  if (!spec.stop_when) return {};
  const Model& model = model_in(spec.equation);
  return
      [&model, margin = spec.stop_when->value, state = std::make_shared<Fields>(model.fields(1))](
          double t, const ConstVectorRef<Scalar>& u) {
        model.layout().scatter(doubles(u.data()), *state);
        return margin(*state, t);
      };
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
template StopCondition<double> stop_condition<double>(const ParsedCase&);
template StopCondition<Complex> stop_condition<Complex>(const ParsedCase&);
template Samples<double> sample(const ParsedCase&, const CaseProblem<double>&);
template Samples<Complex> sample(const ParsedCase&, const CaseProblem<Complex>&);

}  // namespace ahat::detail::cases
