#include "store/case_fingerprint.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/formula_tokens.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/heat.hpp"
#include "ahat/schroedinger.hpp"

#include "case/array.hpp"
#include "case/callable.hpp"
#include "case/group_key.hpp"
#include "case/keys.hpp"
#include "case/number_reader.hpp"
#include "case/tables.hpp"
#include "store/raw_file.hpp"
#include "store/solution_layout.hpp"

namespace ahat::detail::cases {
namespace {

using CanonicalValues = std::map<std::string, std::string>;

/// A canonical value may open with a name for messages, which ends with this character. Only the
/// text after it is compared.
constexpr char name_end = '\t';

std::string number_text(Complex z) {
  return z.imag() == 0 ? fmt::format("{}", z.real() + 0.0)
                       : fmt::format("{}{:+}*i", z.real(), z.imag());
}

std::string file_text(const Settings& settings, const Setting& setting) {
  const std::filesystem::path path = settings.path_of(setting.value);
  if (!std::filesystem::is_regular_file(path)) return "a pipe";  // which cannot be read again
  const RawFile file(path, Access::read);
  return fmt::format("a file of {} bytes with the checksum {:08x}", file.size(),
                     file.checksum({0, file.size()}));
}

/// A key of the fingerprint ends at the first space.
std::string as_word(std::string_view name) {
  std::string word;
  for (const char c : escape_name(name)) word += c == ' ' ? "%20" : std::string(1, c);
  return word;
}

/// Whether the key may hold a formula. Parameters do not count.
bool holds_formula(std::string_view key) {
  return !coefficient_of(key).empty() || table_of(key) == "observables" ||
         key == "time.stop_when" || GroupKey::of(key);
}

/// The canonical text of a constant is its value, and that of any other formula is its tokens.
std::string canonical_text(const ParsedCase& spec, const NumberReader& numbers,
                           const Setting& setting) {
  if (setting.is_empty_table()) return "{}";
  if (const auto& array = setting.value.array) {
    return fmt::format("an array of the shape {} with the checksum {:08x}", to_string(array->shape),
                       array->checksum());
  }
  if (const auto& callable = setting.value.callable) {  // whose code cannot be compared
    std::vector<std::string> names;
    for (const auto& parameter : callable->parameters) names.push_back(parameter.name);
    return fmt::format("<callable>({})", fmt::join(names, ", "));
  }
  if (setting.names_file()) {
    std::string text = file_text(spec.settings, setting);
    for (const Value& column : setting.value.items) text += ", column " + column.show();
    return text;
  }
  if (setting.value.kind == Value::Kind::list) {
    std::vector<std::string> items;
    for (const Setting& item : setting.items())
      items.push_back(canonical_text(spec, numbers, item));
    return fmt::format("[{}]", fmt::join(items, ", "));
  }
  const bool heat = std::holds_alternative<CaseProblem<double>>(spec.equation);
  const int dimension = spec.space.domain().dimension();
  const std::vector<std::string> fields = spec.settings.field_names();
  const Signature signature = coefficient_of(setting.key) == "symbol"
                                  ? Signature{.dimension = dimension, .is_symbol = true}
                                  : Signature{heat ? "u" : "rho", dimension, true, true, fields};
  const ParsedFormula formula = numbers.formula(setting, signature);
  if (const auto value = formula.constant()) return number_text(*value);
  std::string text;
  for (const formula::Token& token : formula::tokenise(setting.text())) {
    text += token.kind == formula::Token::Kind::number ? number_text(token.value)
            : token.text == "**"                       ? "^"
                                                       : std::string(token.text);
  }
  return text;
}

void add_equation(CanonicalValues& values, const ParsedCase& spec) {
  const bool heat = std::holds_alternative<CaseProblem<double>>(spec.equation);
  values["equation.type"] = heat ? "heat" : "schroedinger";
  values[heat ? "equation.diffusion" : "equation.kinetic"] =
      number_text(heat ? HeatCoefficients().diffusion : SchroedingerCoefficients().kinetic);
  const NumberReader numbers(spec.settings);
  for (const auto& [key, setting] : spec.settings.by_key) {
    const std::string_view table = table_of(key);
    if (GroupKey::of(key)) {
      values[as_word(key)] = canonical_text(spec, numbers, setting);
    } else if (setting.names_file() || setting.value.array) {
      values[key] = canonical_text(spec, numbers, setting);
    } else if (table == "observables") {
      values["observables." + as_word(name_of(key))] = canonical_text(spec, numbers, setting);
    } else if (holds_formula(key) || table == "parameters") {
      const std::string text = canonical_text(spec, numbers, setting);
      const bool is_zero_by_default = table != "parameters" && table != "fields" &&
                                      key != "equation.exact" && !values.contains(key);
      if (text != "0" || !is_zero_by_default) values[key] = text;
    }
  }
  if (!spec.ground_state) return;
  const std::vector<double>& masses = spec.ground_state->masses;
  values["ground_state.mass"] = masses.empty() ? number_text(spec.ground_state->mass)
                                               : fmt::format("[{}]", fmt::join(masses, ", "));
  values["ground_state.tolerance"] = number_text(spec.ground_state->tolerance);
}

void add_order(CanonicalValues& values, const std::string& key, std::vector<std::string> names) {
  for (std::string& name : names) name = as_word(name);
  if (!names.empty()) values[key] = fmt::format("[{}]", fmt::join(names, ", "));
}

void add_grid(CanonicalValues& values, const Grid& grid, const Settings& settings) {
  constexpr const char* boundary_names[] = {"dirichlet", "neumann", "periodic"};
  constexpr const char* scheme_names[] = {"fd2", "fd4", "spectral"};
  std::vector<Index> points;
  std::vector<std::string> boundaries;
  for (const auto& [interval, count, boundary] : grid.axes()) {
    values["grid." + axis_name(static_cast<int>(points.size()))] =
        fmt::format("[{}, {}]", number_text(interval.lower), number_text(interval.upper));
    points.push_back(count);
    boundaries.emplace_back(boundary_names[static_cast<int>(boundary)]);
  }
  values["grid.points"] = fmt::format("[{}]", fmt::join(points, ", "));
  values["grid.boundary"] = fmt::format("[{}]", fmt::join(boundaries, ", "));
  if (const auto moved = moved_dirichlet_walls(settings, grid); !moved.empty()) {
    values["grid.boundary"] += ", with dirichlet for " + list_of(moved, "and");
  }
  values["grid.scheme"] = scheme_names[static_cast<int>(grid.scheme())];
  if (grid.geometry() == GridGeometry::cartesian) return;
  values["grid.geometry"] =
      grid.geometry() == GridGeometry::spherical ? "spherical" : "cylindrical";
}

/// Correctly rounded coefficients stand for exact numbers, whichever way those were written.
void add_method(CanonicalValues& values, const Integrator& integrator) {
  values["method.integrator"] = integrator.name;
  if (const auto& splitting = integrator.splitting) {
    values["method.weights"] =
        fmt::format("{}{}{}; {}", splitting->name(), name_end, fmt::join(splitting->a(), ", "),
                    fmt::join(splitting->b(), ", "));
    return;
  }
  values["method.nodes"] = fmt::format("{}{}{}", integrator.method.name(), name_end,
                                       fmt::join(integrator.method.c(), ", "));
  values["method.solve_tolerance"] = number_text(integrator.options.solve_tolerance);
  if (integrator.options.solver == LinearSolver::sparse) values["method.solver"] = "sparse";
  if (!integrator.relaxation) return;
  values["method.eigenvalues"] =
      fmt::format("{}{}{}", integrator.relaxation->eigenvalues(), name_end,
                  fmt::join(integrator.relaxation->theta(), ", "));
}

/// A key that has its default is left out, as it is in checkpoints from before it existed.
void add_step_limits(CanonicalValues& values, const Schedule& schedule) {
  if (schedule.max_step) values["time.max_step"] = number_text(*schedule.max_step);
  if (schedule.stops.empty()) return;
  values["time.stops"] = fmt::format("[{}]", fmt::join(schedule.stops, ", "));
}

/// A line for each key, with a space before its canonical value.
std::string as_lines(const CanonicalValues& values) {
  std::string text;
  for (auto [key, value] : values) {
    std::ranges::replace(value, '\n', ' ');
    text += fmt::format("{} {}\n", key, value);
  }
  return text;
}

CanonicalValues from_lines(std::string_view text) {
  CanonicalValues values;
  for (std::size_t end = 0; (end = text.find('\n')) != text.npos; text.remove_prefix(end + 1)) {
    const std::size_t space = std::min(text.find(' '), end);
    values.emplace(text.substr(0, space), trim(text.substr(space, end - space)));
  }
  return values;
}

std::string compared_part(const CanonicalValues& values, const std::string& key) {
  const auto found = values.find(key);
  return found != values.end() ? found->second.substr(found->second.rfind(name_end) + 1) : "";
}

std::string shown_name(const CanonicalValues& values, const std::string& key) {
  const auto found = values.find(key);
  if (found == values.end()) return "not given";
  return abridge(found->second.substr(0, found->second.rfind(name_end)), 200);
}

/// Whether any formula uses the parameter. A constant formula is stored as its value, and has no
/// names.
bool is_used(std::string_view parameter, const CanonicalValues& values) {
  return std::ranges::any_of(values, [&](const auto& entry) {
    const std::string& text = entry.second;
    if (!holds_formula(entry.first)) return false;
    for (auto at = text.find(parameter); at != text.npos; at = text.find(parameter, at + 1)) {
      const std::size_t end = at + parameter.size();
      const auto continues = [&](std::size_t k) {
        return formula::is_name('_' + text.substr(k, 1));
      };
      if ((at == 0 || !continues(at - 1)) && (end == text.size() || !continues(end))) return true;
    }
    return false;
  });
}

}  // namespace

CaseFingerprint::CaseFingerprint(const ParsedCase& spec) {
  std::string text;
  if (spec.space.ranks().is_first()) {
    add_equation(values_, spec);
    add_order(values_, "fields", spec.settings.field_names());
    add_order(values_, "observables", spec.settings.observables);
    if (const Grid* grid = spec.space.grid()) add_grid(values_, *grid, spec.settings);
    add_method(values_, spec.integrator);
    add_step_limits(values_, spec.schedule);
    if (!spec.writes_xdmf) values_["output.paraview"] = "none";
    text = as_lines(values_);
  }
  spec.space.ranks().broadcast(text);
  values_ = from_lines(text);
}

void CaseFingerprint::save(CaseArchive& archive) const {
  std::string text = as_lines(values_);
  archive.bytes("problem", text);
}

/// A parameter that only sets the end time, or nothing, is no part of the problem.
std::vector<std::string> CaseFingerprint::changes_since(CaseArchive& archive) const {
  std::string text;
  archive.bytes("problem", text);
  const CanonicalValues saved = from_lines(text);
  std::set<std::string> keys;
  for (const CanonicalValues* values : {&saved, &values_}) {
    for (const auto& entry : *values) keys.insert(entry.first);
  }
  std::vector<std::string> changes;
  bool matters = false;
  for (const std::string& key : keys) {
    if (compared_part(saved, key) == compared_part(values_, key)) continue;
    const std::string before = shown_name(saved, key);
    const std::string now = shown_name(values_, key);
    if (key == "method.eigenvalues" && before == now) continue;  // only the nodes have changed
    changes.push_back(fmt::format("{} was {}, and is now {}", key, before, now));
    matters |= table_of(key) != "parameters" || is_used(name_of(key), values_);
  }
  return matters ? changes : std::vector<std::string>();
}

}  // namespace ahat::detail::cases
