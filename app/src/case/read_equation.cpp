#include <algorithm>
#include <span>
#include <type_traits>

#include <fmt/core.h>

#include "ahat/heat.hpp"
#include "ahat/schroedinger.hpp"

#include "case/keys.hpp"
#include "case/tables.hpp"
#include "io/npy.hpp"
#include "io/text.hpp"

namespace ahat::app {
namespace {

template <class Scalar>
constexpr bool is_real = std::is_same_v<Scalar, double>;

/// A constant stays a constant, so that the solver need never evaluate it.
template <class Scalar>
Function<Scalar> as_function(const Setting& setting, const Formula& formula,
                             const Signature& signature) {
  const auto constant = formula.constant();
  if (!constant) {
    const int parts = is_real<Scalar> ? 1 : 2;
    return as_block_function(setting.blame([&] { return formula.compile(signature, parts); }));
  }
  if constexpr (is_real<Scalar>) {
    return constant->real();
  } else {
    return *constant;
  }
}

template <class Scalar>
Vector<Scalar> read_values(const std::filesystem::path& path, const Grid& grid) {
  NpyReader file(path);
  const Shape wanted{static_cast<std::uint64_t>(grid.size())};
  const auto squeezed = [](Shape shape) {  // MATLAB has only rows and columns
    std::erase(shape, 1);
    return shape;
  };
  if (squeezed(file.shape()) != squeezed(wanted)) {
    throw InputError(fmt::format("{} has the shape {}, and the grid has {}{}", path.string(),
                                 abridge(to_string(file.shape())), to_string(wanted),
                                 file.size() == wanted[0] + 2 ? "; leave out the two ends" : ""));
  }
  Vector<Scalar> values(grid.size());
  file.read(std::span(values.data(), file.size()));
  return values;
}

class EquationReader {
 public:
  EquationReader(const Settings& settings, const Numbers& numbers, const Grid& grid,
                 const Scheme& scheme)
      : settings_(settings), numbers_(numbers), grid_(grid), scheme_(scheme) {}

  Equation<double> heat() const {
    HeatCoefficients coefficients;
    coefficients.diffusion = number("diffusion", coefficients.diffusion);
    if (const Setting* setting = find("source")) {
      const Formula source = numbers_.real_formula(*setting, of("u"));
      const bool reacts = source.uses(Variable::state);
      if (reacts && scheme_.relaxation) {
        setting->reject(
            "only collocation can take a source that depends on u; a linearly implicit method "
            "needs that term as rate, which multiplies u");
      }
      (reacts ? coefficients.reaction : coefficients.source) =
          as_function<double>(*setting, source, of(reacts ? "u" : ""));
    }
    const auto rate = function<double>("rate", of("u"));
    return complete<double>([&] { return ahat::heat(grid_, coefficients, rate); });
  }

  Equation<Complex> schroedinger() const {
    SchroedingerCoefficients coefficients;
    coefficients.kinetic = number("kinetic", coefficients.kinetic);
    coefficients.damping = number("damping", coefficients.damping);
    coefficients.potential = field<double>("potential", of(""));
    coefficients.absorption = field<double>("absorption", {.dimension = grid_.dimension()});
    coefficients.source = function<Complex>("source", of(""));
    const auto nonlinearity = function<double>("nonlinearity", of("rho"));
    return complete<Complex>([&] { return ahat::schroedinger(grid_, coefficients, nonlinearity); });
  }

 private:
  /// Making the problem takes memory and time, so it comes after every formula has been read.
  template <class Scalar, class MakeProblem>
  Equation<Scalar> complete(const MakeProblem& make_problem) const {
    settings_.require("equation.initial", "\"sin(pi*x)\"");
    std::optional<Function<Scalar>> exact;
    if (find("exact") != nullptr) exact = function<Scalar>("exact", of(""));
    Function<Scalar> initial = field<Scalar>("initial", of(""));
    return {settings_.blame(make_problem), std::move(initial), std::move(exact)};
  }

  const Setting* find(std::string_view name) const {
    return settings_.find(fmt::format("equation.{}", name));
  }

  /// The state of this name, if any, then the coordinates and the time.
  Signature of(std::string_view state) const { return {state, grid_.dimension(), true}; }

  double number(std::string_view name, double fallback) const {
    const Setting* setting = find(name);
    return setting != nullptr ? numbers_.real(*setting) : fallback;
  }

  /// Zero unless given.
  template <class Scalar>
  Function<Scalar> function(std::string_view name, const Signature& signature) const {
    const Setting* setting = find(name);
    if (setting == nullptr) return {};
    const Formula formula = is_real<Scalar> ? numbers_.real_formula(*setting, signature)
                                            : numbers_.formula(*setting, signature);
    return as_function<Scalar>(*setting, formula, signature);
  }

  /// A function that may also be given by its values, in a file.
  template <class Scalar>
  Function<Scalar> field(std::string_view name, const Signature& signature) const {
    const Setting* setting = find(name);
    if (setting == nullptr) return {};
    const Value& value = setting->value;
    if (value.kind == Value::Kind::file) {
      return setting->blame([&] { return read_values<Scalar>(settings_.path_of(value), grid_); });
    }
    if (!value.is_scalar() || value.text.ends_with(".npy")) {
      setting->reject("must be a formula, or a file given as { file = \"values.npy\" }");
    }
    return function<Scalar>(name, signature);
  }

  const Settings& settings_;
  const Numbers& numbers_;
  const Grid& grid_;
  const Scheme& scheme_;
};

}  // namespace

EquationType read_equation_type(const Settings& settings) {
  const std::string type =
      settings.require("equation.type", "\"heat\"").choice({"heat", "schroedinger"});
  require_keys_of(type, settings);
  return type == "heat" ? EquationType::heat : EquationType::schroedinger;
}

AnyEquation read_equation(const Settings& settings, const Numbers& numbers, EquationType type,
                          const Grid& grid, const Scheme& scheme) {
  const EquationReader reader(settings, numbers, grid, scheme);
  if (type == EquationType::heat) return reader.heat();
  return reader.schroedinger();
}

}  // namespace ahat::app
