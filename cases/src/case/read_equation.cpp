#include <algorithm>
#include <set>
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

/// Why a formula cannot use an axis that the space lacks.
std::string absence_of(int axis, const CaseDomain& space) {
  const std::string name = axis_name(axis);
  if (space.grid() != nullptr) return fmt::format("grid.{} is not given", name);
  const int columns = space.domain().dimension();
  if (columns == 0) return "the mesh has no coordinates; give matrices.coordinates";
  return fmt::format("matrices.coordinates has only {}", columns == 1 ? "x" : "x and y");
}

std::vector<formula::Token> tokens_of(const Setting& setting) {
  const std::string& text = setting.text();
  return setting.with_context([&] { return formula::tokenise(text); });
}

bool looks_like_file(const std::string& text) {
  return text.ends_with(".npy") || text.ends_with(".csv") || text.ends_with(".txt");
}

/// A default that every field replaces is probably not meant, least of all after --set.
void warn_of_idle_defaults(const Settings& settings, Warnings& warnings) {
  for (const auto& [key, setting] : settings.by_key) {
    const std::string_view name = coefficient_of(key);
    bool is_used = name.empty();
    for (int c = 0; c < settings.field_count(); ++c) is_used |= settings.find(c, name) == &setting;
    if (!is_used) warnings.push_back(setting.about("has no effect, since each field has its own"));
  }
}

/// Reads the keys of one field after another.
template <class Scalar>
class EquationReader {
 public:
  EquationReader(const Settings& settings, const NumberReader& numbers, const CaseDomain& space,
                 Warnings& warnings)
      : settings_(settings),
        numbers_(numbers),
        space_(space),
        warnings_(warnings),
        names_(settings.field_names()) {}

  /// Making the problem takes memory and time, so it comes after every formula has been read.
  CaseProblem<Scalar> read() && {
    std::vector<std::conditional_t<is_real<Scalar>, HeatField, SchroedingerField>> fields;
    std::vector<Function<Scalar>> initial;
    std::vector<Function<Scalar>> exact;
    for (field_ = 0; field_ < settings_.field_count(); ++field_) {
      seed_ = numbers_.seed(find("seed"));
      read_field(fields.emplace_back());
      if (!names_.empty()) fields.back().name = names_[field_];
      require_initial();
      exact.push_back(function<Scalar>("exact", of_space()));
      initial.push_back(coefficient<Scalar>("initial", of_space()));
    }
    return {settings_.with_context([&] { return make_problem(fields); }), std::move(initial),
            std::move(exact), random_key_};
  }

 private:
  void read_field(HeatField& field) {
    HeatCoefficients& given = field.coefficients;
    given.diffusion = number("diffusion", given.diffusion);
    given.symbol = function<Complex>("symbol", of_waves());
    given.source = coefficient<double>("source", of_fields());
    given.boundary_value = function<double>("boundary_value", of_walls());
    field.rate = coefficient<double>("rate", of_fields());
  }

  void read_field(SchroedingerField& field) {
    SchroedingerCoefficients& given = field.coefficients;
    given.kinetic = number("kinetic", given.kinetic);
    given.damping = number("damping", given.damping);
    given.rotation = number("rotation", given.rotation);
    given.symbol = function<Complex>("symbol", of_waves());
    given.potential = coefficient<double>("potential", of_space());
    given.gain = coefficient<double>("gain", of_fields());
    given.absorption = coefficient<double>("absorption", of_fields());
    given.source = coefficient<Complex>("source", of_fields());
    given.boundary_value = function<Complex>("boundary_value", of_walls());
    field.nonlinearity = coefficient<double>("nonlinearity", of_fields());
  }

  Problem<double> make_problem(const std::vector<HeatField>& fields) const {
    if (!names_.empty()) return coupled_heat(space_.domain(), fields);
    return heat(space_.domain(), fields[0].coefficients, fields[0].rate);
  }

  Problem<Complex> make_problem(const std::vector<SchroedingerField>& fields) const {
    if (!names_.empty()) return coupled_schroedinger(space_.domain(), fields);
    return schroedinger(space_.domain(), fields[0].coefficients, fields[0].nonlinearity);
  }

  void require_initial() const {
    if (find("initial") != nullptr) return;
    if (names_.empty()) settings_.require("equation.initial", "\"sin(pi*x)\"");
    settings_.fields[field_].reject(
        "initial is missing; write for example initial = \"sin(pi*x)\" here, or under [equation] "
        "for all fields");
  }

  const Setting* find(std::string_view name) const { return settings_.find(field_, name); }

  // The arguments of the kinds of formula.
  Signature of_waves() const { return {.dimension = dimension(), .is_symbol = true}; }
  Signature of_walls() const { return {{}, dimension(), true, false, names_}; }
  Signature of_space() const { return {{}, dimension(), true, true, names_}; }
  Signature of_fields() const {
    return {is_real<Scalar> ? "u" : "rho", dimension(), true, true, names_, field_};
  }
  int dimension() const { return space_.domain().dimension(); }

  double number(std::string_view name, double fallback) const {
    const Setting* setting = find(name);
    return setting != nullptr ? read_constant(settings_, numbers_, *setting) : fallback;
  }

  /// Zero unless given.
  template <class Result>
  Function<Result> function(std::string_view name, const Signature& signature) {
    const Setting* setting = find(name);
    if (setting == nullptr) return {};
    require_coordinates(*setting, space_);
    const ParsedFormula formula = is_real<Result>
                                      ? numbers_.real_formula(*setting, signature, seed_)
                                      : numbers_.formula(*setting, signature, seed_);
    if (formula.is_random() && name != "exact" && !random_key_) random_key_ = setting->key;
    return setting->with_context([&] { return formula.compile<Result>(); });
  }

  /// A function that may also be given by its values, in a file.
  template <class Result>
  Function<Result> coefficient(std::string_view name, const Signature& signature) {
    const Setting* setting = find(name);
    if (setting == nullptr) return {};
    const Value& value = setting->value;
    if (value.kind == Value::Kind::file) {
      return read_values<Result>(settings_, *setting, field_, space_, warnings_);
    }
    if (!value.is_scalar() || looks_like_file(value.text)) {
      setting->reject(
          "must be a formula, or a file given as { file = \"values.npy\" } or as "
          "{ file = \"values.csv\", columns = \"T\" }");
    }
    return function<Result>(name, signature);
  }

  const Settings& settings_;
  const NumberReader& numbers_;
  const CaseDomain& space_;
  Warnings& warnings_;
  std::vector<std::string> names_;
  int field_ = 0;           ///< the one that is being read
  std::uint64_t seed_ = 0;  ///< of that field
  std::optional<std::string> random_key_;
};

}  // namespace

void require_coordinates(const Setting& setting, const CaseDomain& space) {
  const std::vector<formula::Token> tokens = tokens_of(setting);
  for (int axis = space.domain().dimension(); axis < 3; ++axis) {
    const std::string name = axis_name(axis);
    if (std::ranges::count(tokens, name, &formula::Token::text) == 0) continue;
    setting.reject(fmt::format("uses {}, but {}", name, absence_of(axis, space)));
  }
}

double read_constant(const Settings& settings, const NumberReader& numbers,
                     const Setting& setting) {
  for (const formula::Token& token : tokens_of(setting)) {
    const bool is_field = std::ranges::count(settings.fields, token.text, &FieldTable::name) > 0;
    if (!is_field && token.text != "u" && token.text != "rho") continue;
    setting.reject(fmt::format(
        "must be a constant, and uses {}. If it depends on the state, the equation is not "
        "semilinear, and no method is proved stable for it",
        token.text));
  }
  return numbers.real(setting);
}

bool is_damped(const Settings& settings, const NumberReader& numbers, EquationType type) {
  if (type == EquationType::heat) return true;
  for (int c = 0; c < settings.field_count(); ++c) {
    const Setting* damping = settings.find(c, "damping");
    if (damping != nullptr && read_constant(settings, numbers, *damping) > 0) return true;
    const Setting* symbol = settings.find(c, "symbol");
    if (symbol == nullptr) continue;
    if (!numbers.formula(*symbol, {.dimension = 3, .is_symbol = true}).is_real()) return true;
  }
  return false;
}

EquationType read_equation_type(const Settings& settings) {
  const std::string type =
      settings.require("equation.type", "\"heat\"").choice({"heat", "schroedinger"});
  require_keys_of(type, settings);
  return type == "heat" ? EquationType::heat : EquationType::schroedinger;
}

AnyCaseProblem read_equation(const Settings& settings, const NumberReader& numbers,
                             EquationType type, const CaseDomain& space, Warnings& warnings) {
  warn_of_idle_defaults(settings, warnings);
  AnyCaseProblem equation =
      type == EquationType::heat
          ? AnyCaseProblem(EquationReader<double>(settings, numbers, space, warnings).read())
          : EquationReader<Complex>(settings, numbers, space, warnings).read();

  // A file that several fields share has warned for each.
  std::set<std::string> seen;
  std::erase_if(warnings, [&](const std::string& warning) { return !seen.insert(warning).second; });
  return equation;
}

}  // namespace ahat::detail::cases
