#include <algorithm>
#include <type_traits>

#include <fmt/format.h>

#include "ahat/detail/formula_tokens.hpp"
#include "ahat/heat.hpp"
#include "ahat/schroedinger.hpp"

#include "case/keys.hpp"
#include "case/tables.hpp"

namespace ahat::detail::cases {
namespace {

template <class Scalar>
constexpr bool is_real = std::is_same_v<Scalar, double>;

template <class Scalar>
Function<Scalar> as_function(const Setting& setting, const ParsedFormula& formula) {
  return setting.with_context([&] { return formula.compile<Scalar>(); });
}

/// Why a formula cannot use an axis that the space lacks.
std::string absence_of(int axis, const CaseDomain& space) {
  const std::string name = axis_name(axis);
  if (space.grid() != nullptr) return fmt::format("grid.{} is not given", name);
  const int columns = space.domain().dimension();
  if (columns == 0) return "the mesh has no coordinates; give matrices.coordinates";
  return fmt::format("matrices.coordinates has only {}", columns == 1 ? "x" : "x and y");
}

void require_coordinates(const Setting& setting, const CaseDomain& space) {
  const std::string& text = setting.text();
  const std::vector<formula::Token> tokens =
      setting.with_context([&] { return formula::tokenise(text); });
  for (int axis = space.domain().dimension(); axis < 3; ++axis) {
    const std::string name = axis_name(axis);
    if (std::ranges::count(tokens, name, &formula::Token::text) == 0) continue;
    setting.reject(fmt::format("uses {}, but {}", name, absence_of(axis, space)));
  }
}

bool looks_like_file(const std::string& text) {
  return text.ends_with(".npy") || text.ends_with(".csv") || text.ends_with(".txt");
}

class EquationReader {
 public:
  EquationReader(const Settings& settings, const NumberReader& numbers, const CaseDomain& space,
                 const Integrator& integrator, Warnings& warnings)
      : settings_(settings),
        numbers_(numbers),
        space_(space),
        integrator_(integrator),
        warnings_(warnings) {}

  CaseProblem<double> heat() const {
    HeatCoefficients coefficients;
    coefficients.diffusion = number("diffusion", coefficients.diffusion);
    if (const Setting* setting = find("source")) {
      const ParsedFormula source = formula<double>(*setting, of("u"));
      const bool reacts = source.uses_state();
      if (reacts && integrator_.relaxation) {
        setting->reject(
            "only collocation can take a source that depends on u; a linearly implicit method "
            "needs that term as rate, which multiplies u");
      }
      (reacts ? coefficients.reaction : coefficients.source) =
          as_function<double>(*setting, source);
    }
    coefficients.boundary_value = function<double>(boundary_value(), of(""));
    const auto rate = function<double>(find("rate"), of("u"));
    return complete<double>([&] { return ahat::heat(space_.domain(), coefficients, rate); });
  }

  CaseProblem<Complex> schroedinger() const {
    SchroedingerCoefficients coefficients;
    coefficients.kinetic = number("kinetic", coefficients.kinetic);
    coefficients.damping = number("damping", coefficients.damping);
    coefficients.potential = field<double>("potential", of(""));
    coefficients.absorption =
        field<double>("absorption", {.dimension = space_.domain().dimension()});
    coefficients.source = function<Complex>(find("source"), of(""));
    coefficients.boundary_value = function<Complex>(boundary_value(), of(""));
    const auto nonlinearity = function<double>(find("nonlinearity"), of("rho"));
    return complete<Complex>(
        [&] { return ahat::schroedinger(space_.domain(), coefficients, nonlinearity); });
  }

 private:
  /// Making the problem takes memory and time, so it comes after every formula has been read.
  template <class Scalar, class MakeProblem>
  CaseProblem<Scalar> complete(const MakeProblem& make_problem) const {
    settings_.require("equation.initial", "\"sin(pi*x)\"");
    std::optional<Function<Scalar>> exact;
    if (find("exact") != nullptr) exact = function<Scalar>(find("exact"), of(""));
    Function<Scalar> initial = field<Scalar>("initial", of(""));
    return {settings_.with_context(make_problem), std::move(initial), std::move(exact)};
  }

  const Setting* find(std::string_view name) const {
    return settings_.find(fmt::format("equation.{}", name));
  }

  const Setting* boundary_value() const { return settings_.find("grid.boundary_value"); }

  /// The arguments of a formula: the state of this name, if any, the coordinates and the time.
  Signature of(std::string_view state) const { return {state, space_.domain().dimension(), true}; }

  double number(std::string_view name, double fallback) const {
    const Setting* setting = find(name);
    return setting != nullptr ? numbers_.real(*setting) : fallback;
  }

  template <class Scalar>
  ParsedFormula formula(const Setting& setting, const Signature& signature) const {
    require_coordinates(setting, space_);
    return is_real<Scalar> ? numbers_.real_formula(setting, signature)
                           : numbers_.formula(setting, signature);
  }

  /// Zero unless given.
  template <class Scalar>
  Function<Scalar> function(const Setting* setting, const Signature& signature) const {
    if (setting == nullptr) return {};
    return as_function<Scalar>(*setting, formula<Scalar>(*setting, signature));
  }

  /// A function that may also be given by its values, in a file.
  template <class Scalar>
  Function<Scalar> field(std::string_view name, const Signature& signature) const {
    const Setting* setting = find(name);
    if (setting == nullptr) return {};
    const Value& value = setting->value;
    if (value.kind == Value::Kind::file) {
      return read_values<Scalar>(settings_, *setting, space_, warnings_);
    }
    if (!value.is_scalar() || looks_like_file(value.text)) {
      setting->reject(
          "must be a formula, or a file given as { file = \"values.npy\" } or as "
          "{ file = \"values.csv\", columns = \"T\" }");
    }
    return function<Scalar>(setting, signature);
  }

  const Settings& settings_;
  const NumberReader& numbers_;
  const CaseDomain& space_;
  const Integrator& integrator_;
  Warnings& warnings_;
};

}  // namespace

EquationType read_equation_type(const Settings& settings) {
  const std::string type =
      settings.require("equation.type", "\"heat\"").choice({"heat", "schroedinger"});
  require_keys_of(type, settings);
  return type == "heat" ? EquationType::heat : EquationType::schroedinger;
}

AnyCaseProblem read_equation(const Settings& settings, const NumberReader& numbers,
                             EquationType type, const CaseDomain& space,
                             const Integrator& integrator, Warnings& warnings) {
  const EquationReader reader(settings, numbers, space, integrator, warnings);
  if (type == EquationType::heat) return reader.heat();
  return reader.schroedinger();
}

}  // namespace ahat::detail::cases
