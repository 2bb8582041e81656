#include <algorithm>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"

#include "case/tables.hpp"

namespace ahat::detail::cases {
namespace {

/// The entries of a table of masses, in the order of the fields. It is empty without such a table.
std::vector<double> read_masses(const Settings& settings, const NumberReader& numbers) {
  const std::string prefix = "ground_state.mass.";
  const std::vector<std::string> names =
      settings.fields.empty() ? std::vector<std::string>{"u"} : settings.field_names();
  const Setting* any = nullptr;
  for (const auto& [key, setting] : settings.by_key) {
    if (!key.starts_with(prefix)) continue;
    any = &setting;
    if (std::ranges::count(names, key.substr(prefix.size())) > 0) continue;
    setting.reject("unknown field; the case has " + list_of(names, "and"));
  }
  if (any == nullptr) return {};
  if (settings.find("ground_state.mass") != nullptr) {
    any->reject("give the total mass or that of each field, not both");
  }
  std::vector<double> masses;
  for (const std::string& name : names) {
    const Setting* mass = settings.find(prefix + name);
    if (mass == nullptr) any->reject(fmt::format("the field {} needs a mass too", name));
    masses.push_back(numbers.positive(*mass));
  }
  return masses;
}

}  // namespace

std::optional<GroundStateOptions> read_ground_state(const Settings& settings,
                                                    const NumberReader& numbers,
                                                    EquationType type) {
  if (!settings.has_table("ground_state")) return std::nullopt;
  if (type == EquationType::heat) {
    settings.find("equation.type")->reject("only type = \"schroedinger\" has a [ground_state]");
  }
  for (int c = 0; c < settings.field_count(); ++c) {
    const Setting* kinetic = settings.find(c, "kinetic");
    if (kinetic == nullptr || !kinetic->value.is_scalar() || settings.find(c, "symbol") != nullptr)
      continue;
    const auto constant = numbers.formula(*kinetic, {{}, 3, false, true}).constant();
    if (!constant || constant->real() >= 0) continue;
    kinetic->reject("must be at least 0 for the energy to have a minimum");
  }
  GroundStateOptions options;
  options.masses = read_masses(settings, numbers);
  if (const Setting* mass = settings.find("ground_state.mass")) {
    options.mass = numbers.positive(*mass);
  }
  if (const Setting* tolerance = settings.find("ground_state.tolerance")) {
    options.tolerance = numbers.tolerance(*tolerance);
  }
  return options;
}

}  // namespace ahat::detail::cases
