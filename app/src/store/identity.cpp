#include "store/identity.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "ahat/detail/formula_tokens.hpp"
#include "ahat/heat.hpp"
#include "ahat/schroedinger.hpp"

#include "case/keys.hpp"
#include "case/numbers.hpp"
#include "io/text.hpp"
#include "store/raw_file.hpp"

namespace ahat::app {
namespace {

using Meanings = std::map<std::string, std::string>;

/// After this, a meaning has what is compared. Before it stands a name for messages.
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

/// A constant is its value, and any other formula its tokens.
std::string formula_text(const Case& spec, const Numbers& numbers, const Setting& setting) {
  const bool heat = std::holds_alternative<Equation<double>>(spec.equation);
  const ParsedFormula formula = numbers.formula(setting, {heat ? "u" : "rho", 3, true});
  if (const auto value = formula.constant()) return number_text(*value);
  std::string text;
  for (const detail::formula::Token& token : detail::formula::tokenise(setting.text())) {
    text += token.kind == detail::formula::Token::Kind::number ? number_text(token.value)
            : token.text == "**"                               ? "^"
                                                               : std::string(token.text);
  }
  return text;
}

void add_equation(Meanings& meanings, const Case& spec) {
  const bool heat = std::holds_alternative<Equation<double>>(spec.equation);
  meanings["equation.type"] = heat ? "heat" : "schroedinger";
  meanings[heat ? "equation.diffusion" : "equation.kinetic"] =
      number_text(heat ? HeatCoefficients().diffusion : SchroedingerCoefficients().kinetic);
  const Numbers numbers(spec.settings);
  for (const auto& [key, setting] : spec.settings.by_key) {
    const std::string_view table = table_of(key);
    const bool formula =
        table == "equation" || table == "parameters" || key == "grid.boundary_value";
    if (setting.names_file()) {
      meanings[key] = file_text(spec.settings, setting);
    } else if (formula && key != "equation.type") {
      const std::string text = formula_text(spec, numbers, setting);
      const bool is_default = text == "0" && table != "parameters" && !meanings.contains(key);
      if (!is_default || key == "equation.exact") meanings[key] = text;
    }
  }
  if (!spec.ground_state) return;
  meanings["ground_state.mass"] = number_text(spec.ground_state->mass);
  meanings["ground_state.tolerance"] = number_text(spec.ground_state->tolerance);
}

void add_grid(Meanings& meanings, const Grid& grid) {
  constexpr const char* boundary_names[] = {"dirichlet", "neumann", "periodic"};
  constexpr const char* scheme_names[] = {"fd2", "fd4", "spectral"};
  std::vector<Index> points;
  std::vector<std::string> boundaries;
  for (const auto& [interval, count, boundary] : grid.axes()) {
    meanings["grid." + axis_name(static_cast<int>(points.size()))] =
        fmt::format("[{}, {}]", number_text(interval.lower), number_text(interval.upper));
    points.push_back(count);
    boundaries.emplace_back(boundary_names[static_cast<int>(boundary)]);
  }
  meanings["grid.points"] = fmt::format("[{}]", fmt::join(points, ", "));
  meanings["grid.boundary"] = fmt::format("[{}]", fmt::join(boundaries, ", "));
  meanings["grid.scheme"] = scheme_names[static_cast<int>(grid.scheme())];
}

/// Correctly rounded coefficients stand for exact numbers, whichever way those were written.
void add_method(Meanings& meanings, const Scheme& scheme) {
  meanings["method.integrator"] = scheme.integrator;
  meanings["method.nodes"] =
      fmt::format("{}{}{}", scheme.method.name(), name_end, fmt::join(scheme.method.c(), ", "));
  meanings["method.solve_tolerance"] = number_text(scheme.options.solve_tolerance);
  if (scheme.options.solver == LinearSolver::sparse) meanings["method.solver"] = "sparse";
  if (!scheme.relaxation) return;
  meanings["method.eigenvalues"] = fmt::format("{}{}{}", scheme.relaxation->eigenvalues(), name_end,
                                               fmt::join(scheme.relaxation->theta(), ", "));
}

/// A key that has its default is left out, as it is in checkpoints from before it existed.
void add_step_limits(Meanings& meanings, const Schedule& schedule) {
  if (schedule.max_step) meanings["time.max_step"] = number_text(*schedule.max_step);
  if (schedule.stops.empty()) return;
  meanings["time.stops"] = fmt::format("[{}]", fmt::join(schedule.stops, ", "));
}

/// A line for each key, with a space before its meaning.
std::string as_lines(const Meanings& meanings) {
  std::string text;
  for (auto [key, meaning] : meanings) {
    std::ranges::replace(meaning, '\n', ' ');
    text += fmt::format("{} {}\n", key, meaning);
  }
  return text;
}

Meanings from_lines(std::string_view text) {
  Meanings meanings;
  for (std::size_t end = 0; (end = text.find('\n')) != text.npos; text.remove_prefix(end + 1)) {
    const std::size_t space = std::min(text.find(' '), end);
    meanings.emplace(text.substr(0, space), trim(text.substr(space, end - space)));
  }
  return meanings;
}

std::string compared_part(const Meanings& meanings, const std::string& key) {
  const auto found = meanings.find(key);
  return found != meanings.end() ? found->second.substr(found->second.rfind(name_end) + 1) : "";
}

std::string shown_name(const Meanings& meanings, const std::string& key) {
  const auto found = meanings.find(key);
  if (found == meanings.end()) return "not given";
  return abridge(found->second.substr(0, found->second.rfind(name_end)), 200);
}

/// Whether a formula has this name in it. Constants have left only their values.
bool is_used(std::string_view parameter, const Meanings& meanings) {
  return std::ranges::any_of(meanings, [&](const auto& entry) {
    const std::string& text = entry.second;
    if (table_of(entry.first) != "equation" && entry.first != "grid.boundary_value") return false;
    for (auto at = text.find(parameter); at != text.npos; at = text.find(parameter, at + 1)) {
      const std::size_t end = at + parameter.size();
      const auto continues = [&](std::size_t k) {
        return detail::formula::is_name('_' + text.substr(k, 1));
      };
      if ((at == 0 || !continues(at - 1)) && (end == text.size() || !continues(end))) return true;
    }
    return false;
  });
}

}  // namespace

Identity::Identity(const Case& spec) {
  std::string text;
  if (spec.space.ranks().is_first()) {
    add_equation(meanings_, spec);
    if (const Grid* grid = spec.space.grid()) add_grid(meanings_, *grid);
    add_method(meanings_, spec.scheme);
    add_step_limits(meanings_, spec.schedule);
    text = as_lines(meanings_);
  }
  spec.space.ranks().broadcast(text);
  meanings_ = from_lines(text);
}

void Identity::save(Record& record) const {
  std::string text = as_lines(meanings_);
  record.bytes("problem", text);
}

/// A parameter that only sets the end time, or nothing, is no part of the problem.
std::vector<std::string> Identity::changes_since(Record& record) const {
  std::string text;
  record.bytes("problem", text);
  const Meanings saved = from_lines(text);
  std::set<std::string> keys;
  for (const Meanings* meanings : {&saved, &meanings_}) {
    for (const auto& entry : *meanings) keys.insert(entry.first);
  }
  std::vector<std::string> changes;
  bool matters = false;
  for (const std::string& key : keys) {
    if (compared_part(saved, key) == compared_part(meanings_, key)) continue;
    const std::string before = shown_name(saved, key);
    const std::string now = shown_name(meanings_, key);
    if (key == "method.eigenvalues" && before == now) continue;  // only the nodes have changed
    changes.push_back(fmt::format("{} was {}, and is now {}", key, before, now));
    matters |= table_of(key) != "parameters" || is_used(name_of(key), meanings_);
  }
  return matters ? changes : std::vector<std::string>();
}

}  // namespace ahat::app
