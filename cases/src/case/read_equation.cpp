#include <set>
#include <type_traits>
#include <utility>

#include "ahat/heat.hpp"
#include "ahat/schroedinger.hpp"

#include "case/callable.hpp"
#include "case/function_reader.hpp"
#include "case/keys.hpp"
#include "case/read_walls.hpp"

namespace ahat::detail::cases {
namespace {

/// A default that every field replaces is probably not meant, least of all after --set.
void warn_of_idle_defaults(const Settings& settings, Warnings& warnings) {
  for (const auto& [key, setting] : settings.by_key) {
    const std::string_view name = coefficient_of(key);
    bool is_used = name.empty() || table_of(key) == "materials";
    for (int c = 0; c < settings.field_count(); ++c) is_used |= settings.find(c, name) == &setting;
    if (!is_used) warnings.push_back(setting.about("has no effect, since each field has its own"));
  }
}

void read_field(FunctionReader& reader, HeatField& field) {
  HeatCoefficients& given = field.coefficients;
  given.variable_diffusion = reader.by_axis("diffusion", given.diffusion);
  given.capacity = reader.by_axis("capacity", 1).front();
  given.source = reader.coefficient<double>("source", reader.of_fields());
  field.rate = reader.coefficient<double>("rate", reader.of_fields());
}

void read_field(FunctionReader& reader, SchroedingerField& field) {
  SchroedingerCoefficients& given = field.coefficients;
  given.variable_kinetic = reader.by_axis("kinetic", given.kinetic);
  given.damping = reader.number("damping", given.damping);
  given.rotation = reader.number("rotation", given.rotation);
  given.potential = reader.coefficient<double>("potential", reader.of_space());
  given.gain = reader.coefficient<double>("gain", reader.of_fields());
  given.absorption = reader.coefficient<double>("absorption", reader.of_fields());
  given.source = reader.coefficient<Complex>("source", reader.of_fields());
  field.nonlinearity = reader.coefficient<double>("nonlinearity", reader.of_fields());
}

Problem<double> make_problem(const Domain& domain, const std::vector<HeatField>& fields) {
  if (!fields[0].name.empty()) return coupled_heat(domain, fields);
  return heat(domain, fields[0].coefficients, fields[0].rate);
}

Problem<Complex> make_problem(const Domain& domain, const std::vector<SchroedingerField>& fields) {
  if (!fields[0].name.empty()) return coupled_schroedinger(domain, fields);
  return schroedinger(domain, fields[0].coefficients, fields[0].nonlinearity);
}

void require_initial(const Settings& settings, int field) {
  if (settings.find(field, "initial") != nullptr) return;
  if (settings.fields.empty()) settings.require("equation.initial", "\"sin(pi*x)\"");
  settings.fields[field].reject(
      "initial is missing; write for example initial = \"sin(pi*x)\" here, or under [equation] "
      "for all fields");
}

/// Making the problem takes memory and time, so it comes after every formula has been read.
template <class Scalar>
CaseProblem<Scalar> read_problem(FunctionReader& reader) {
  const Settings& settings = reader.settings();
  std::vector<std::conditional_t<std::is_same_v<Scalar, double>, HeatField, SchroedingerField>>
      fields;
  std::vector<Function<Scalar>> initial;
  std::vector<Function<Scalar>> exact;
  for (int c = 0; c < settings.field_count(); ++c) {
    reader.begin_field(c);
    auto& field = fields.emplace_back();
    field.name = reader.field_name();
    read_field(reader, field);
    field.coefficients.symbol = reader.formula<Complex>(reader.find("symbol"), reader.of_waves());
    FieldWalls<Scalar> walls = read_walls<Scalar>(reader);
    field.coefficients.boundary_value = std::move(walls.boundary_value);
    field.coefficients.walls = std::move(walls.conditions);
    require_initial(settings, c);
    exact.push_back(reader.coefficient<Scalar>("exact", reader.of_space()));
    initial.push_back(reader.coefficient<Scalar>("initial", reader.of_space()));
  }
  return {settings.with_context([&] { return make_problem(reader.space().domain(), fields); }),
          std::move(initial), std::move(exact), reader.random_key()};
}

/// This only picks the default nodes, so a sample of a callable's values is enough.
bool is_real_symbol(const Setting& symbol, const NumberReader& numbers) {
  const Signature signature{.dimension = 3, .is_symbol = true};
  if (!symbol.value.callable) return numbers.formula(symbol, signature).is_real();
  using Plane = Eigen::Array<double, tile_points, 1>;
  const Plane k = Plane::LinSpaced(-10, 10).sinh();
  const double* const arguments[] = {k.data(), k.data(), k.data()};
  Plane re;
  Plane im;
  bind_coefficient(symbol, signature, numbers.parameters(), {}, true)
      .call(tile_points, arguments, re.data(), im.data());
  return !(im.abs() > 0).any();
}

}  // namespace

bool is_damped(const Settings& settings, const NumberReader& numbers, EquationType type) {
  if (type == EquationType::heat) return true;
  for (int c = 0; c < settings.field_count(); ++c) {
    const Setting* damping = settings.find(c, "damping");
    if (damping != nullptr && read_constant(settings, numbers, *damping) > 0) return true;
    const Setting* symbol = settings.find(c, "symbol");
    if (symbol != nullptr && !is_real_symbol(*symbol, numbers)) return true;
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
  FunctionReader reader(settings, numbers, space, type, warnings);
  AnyCaseProblem equation = type == EquationType::heat
                                ? AnyCaseProblem(read_problem<double>(reader))
                                : read_problem<Complex>(reader);

  // A file that several fields share has warned for each.
  std::set<std::string> seen;
  std::erase_if(warnings, [&](const std::string& warning) { return !seen.insert(warning).second; });
  return equation;
}

}  // namespace ahat::detail::cases
