#include "case/keys.hpp"

#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"

#include "case/group_key.hpp"

namespace ahat::detail::cases {
namespace {

struct Key {
  std::string_view key;
  std::string_view only_for{};  ///< a type of equation
};

constexpr Key known_keys[] = {
    {"equation.type"},
    {"equation.diffusion", "heat"},
    {"equation.capacity", "heat"},
    {"equation.rate", "heat"},
    {"equation.kinetic", "schroedinger"},
    {"equation.potential", "schroedinger"},
    {"equation.nonlinearity", "schroedinger"},
    {"equation.damping", "schroedinger"},
    {"equation.absorption", "schroedinger"},
    {"equation.gain", "schroedinger"},
    {"equation.rotation", "schroedinger"},
    {"equation.symbol"},
    {"equation.source"},
    {"equation.initial"},
    {"equation.exact"},
    {"equation.seed"},
    {"grid.x"},
    {"grid.y"},
    {"grid.z"},
    {"grid.points"},
    {"grid.boundary"},
    {"grid.boundary_value"},
    {"grid.scheme"},
    {"grid.geometry"},
    {"mesh.file"},
    {"time.end"},
    {"time.steps"},
    {"time.step"},
    {"time.tolerance"},
    {"time.max_step"},
    {"time.stops"},
    {"time.stop_when"},
    {"method.integrator"},
    {"method.nodes"},
    {"method.order"},
    {"method.weights"},
    {"method.eigenvalues"},
    {"method.solve_tolerance"},
    {"method.solver"},
    {"output.snapshots"},
    {"output.checkpoint_every"},
    {"output.paraview"},
    {"matrices.stiffness"},
    {"matrices.mass"},
    {"matrices.coordinates"},
    {"ground_state.mass"},
    {"ground_state.tolerance"},
};

/// What other programs and textbooks call a key.
struct Synonyms {
  std::string_view key;
  std::vector<std::string> names;
};

const Synonyms key_synonyms[] = {
    {"equation.initial", {"u0", "psi0", "ic", "initial_condition"}},
    {"equation.diffusion", {"diffusivity", "conductivity"}},
    {"equation.capacity", {"heat_capacity", "rho_c"}},
    {"equation.source", {"forcing", "reaction"}},
    {"grid.points", {"nx", "ny", "nz", "n_points"}},
    {"grid.boundary", {"bc", "bcs", "boundary_condition"}},
    {"time.end", {"t_end", "t_max", "t_final", "tf", "end_time", "final_time"}},
    {"time.steps", {"nt", "n_steps", "num_steps"}},
    {"time.step", {"dt", "time_step", "step_size"}},
    {"time.tolerance", {"tol", "rtol", "rel_tol"}},
    {"time.max_step", {"dt_max", "max_dt", "h_max"}},
    {"time.stops", {"tstops"}},
    {"method.solve_tolerance", {"solve_tol"}},
    {"ground_state.tolerance", {"tol", "rtol", "rel_tol"}},
};

/// The key that the name is a synonym of. One in the same table goes first.
std::optional<std::string_view> key_for_synonym(std::string_view table, std::string_view name) {
  std::optional<std::string_view> found;
  for (const auto& [key, names] : key_synonyms) {
    if (match_choice(name, names) && (!found || table_of(key) == table)) found = key;
  }
  return found;
}

std::string suggest_key(std::string_view key, std::string_view table) {
  if (table_of(key) == table) return fmt::format("did you mean '{}'?", name_of(key));
  return fmt::format("did you mean {}, which is '{}' under [{}]?", key, name_of(key),
                     table_of(key));
}

std::vector<const Key*> keys_in(std::string_view table) {
  std::vector<const Key*> keys;
  for (const Key& key : known_keys) {
    if (table.empty() || table_of(key.key) == table) keys.push_back(&key);
  }
  return keys;
}

std::vector<std::string> names_of(const std::vector<const Key*>& keys) {
  std::vector<std::string> names;
  names.reserve(keys.size());
  for (const Key* key : keys) names.emplace_back(name_of(key->key));
  return names;
}

/// Looks for a synonym, then for the name as it is in any table, then for a near one in its own,
/// then in any.
std::string advice_for(std::string_view table, std::string_view name) {
  if (const auto key = key_for_synonym(table, name)) return suggest_key(*key, table);
  if (match_choice(name, {"dx", "dy", "dz", "spacing"})) {
    return "the spacing follows from the interval and grid.points";
  }
  if (name.find('.') != std::string_view::npos) return "only .file and .columns can follow a key";
  const std::vector<const Key*> all = keys_in("");
  const std::vector<const Key*> own = keys_in(table);
  const std::vector<std::string> all_names = names_of(all);
  const bool misplaced = std::ranges::count(all_names, name) > 0;
  if (const auto meant = nearest(name, names_of(own)); meant && !misplaced && !table.empty()) {
    return fmt::format("did you mean '{}'?", *meant);
  }
  if (const auto meant = misplaced ? std::string(name) : nearest(name, all_names)) {
    const std::string_view key = all[std::ranges::find(all_names, *meant) - all_names.begin()]->key;
    return suggest_key(key, table);
  }
  if (table.empty()) return "every key belongs to a table, and constants go under [parameters]";
  return fmt::format("[{}] has {}", table, list_of(names_of(own), "and"));
}

/// The keys that a field may have for itself.
std::vector<std::string> names_in_a_field() {
  std::vector<std::string> names = names_of(keys_in("equation"));
  std::erase(names, "type");
  names.emplace_back("boundary_value");
  return names;
}

void require_key_of_field(const Setting& setting) {
  if (!field_of(setting.key)) {
    setting.reject(
        fmt::format("a field is a table, written [{}] above its keys", abridge(setting.key)));
  }
  if (!coefficient_of(setting.key).empty()) return;
  const std::string_view name = name_of(name_of(setting.key));
  if (name == "type") setting.reject("all fields have one type, which is given under [equation]");
  const std::string advice = advice_for("equation", name);
  setting.reject("unknown key; " + (advice.starts_with('[')
                                        ? "a field has " + list_of(names_in_a_field(), "and")
                                        : advice));
}

/// The keys that may differ by material.
std::vector<std::string> names_in_a_material() {
  std::vector<std::string> names = names_in_a_field();
  for (const char* name : {"damping", "rotation", "symbol", "seed", "boundary_value"})
    std::erase(names, name);
  return names;
}

void require_key_of_group(const GroupKey& key, const Setting& setting, const Settings& settings) {
  const bool is_wall = key.table == "walls";
  const char* kind = is_wall ? "wall" : "material";
  if (key.rest.empty() && !setting.is_empty_table()) {
    setting.reject(
        fmt::format("a {} is a table, written [{}.NAME] above its keys", kind, key.table));
  }
  const std::vector<std::string> fields = settings.field_names();
  if (const std::string_view field = key.field(setting);
      !field.empty() && std::ranges::count(fields, field) == 0) {
    setting.reject(fmt::format(
        "'{}' is no field; {}. Put a {}'s name between quotes if it has a dot", abridge(field),
        fields.empty() ? "the case has no [fields]" : "the case has " + list_of(fields, "and"),
        kind));
  }
  const std::vector<std::string> names =
      is_wall ? std::vector<std::string>{"value", "flux", "transfer", "ambient"}
              : names_in_a_material();
  const bool is_known =
      setting.is_empty_table() || std::ranges::count(names, key.name(setting)) > 0;
  if (is_known && key.rest.size() <= (setting.is_empty_table() ? 1 : 2)) return;
  const auto synonym = is_wall ? std::nullopt : key_for_synonym("equation", key.name(setting));
  const auto meant = nearest(synonym ? name_of(*synonym) : key.name(setting), names);
  setting.reject("unknown key; " + (meant
                                        ? fmt::format("did you mean '{}'?", *meant)
                                        : fmt::format("a {} has {}", kind, list_of(names, "and"))));
}

}  // namespace

std::string_view table_of(std::string_view key) {
  const std::size_t dot = key.find('.');
  return dot != std::string_view::npos ? key.substr(0, dot) : "";
}

std::string_view name_of(std::string_view key) { return key.substr(key.find('.') + 1); }

std::optional<std::string_view> field_of(std::string_view key) {
  const std::string_view rest = name_of(key);
  if (table_of(key) != "fields" || rest.find('.') == std::string_view::npos) return std::nullopt;
  return table_of(rest);
}

std::string default_key(std::string_view name) {
  return fmt::format("{}.{}", name == "boundary_value" ? "grid" : "equation", name);
}

std::string_view coefficient_of(std::string_view key) {
  if (table_of(key) == "materials") {
    const std::string_view last = key.substr(key.rfind('.') + 1);
    const bool is_key = !GroupKey::of(key).value().rest.empty() &&
                        std::ranges::count(names_in_a_material(), last) > 0;
    return is_key ? last : "";
  }
  const std::string_view name = field_of(key) ? name_of(name_of(key)) : name_of(key);
  const bool is_in_place = field_of(key) || key == default_key(name);
  return is_in_place && std::ranges::count(names_in_a_field(), name) > 0 ? name : "";
}

std::optional<std::string> fault_of_table(std::string_view table) {
  const std::vector<std::string> tables{
      "equation", "parameters", "grid",        "matrices", "ground_state", "time",     "method",
      "output",   "fields",     "observables", "mesh",     "walls",        "materials"};
  if (std::ranges::count(tables, table) > 0) return std::nullopt;
  const auto meant = nearest(table, tables);
  return fmt::format("unknown table [{}]; {}", abridge(table),
                     meant ? fmt::format("did you mean [{}]?", *meant)
                           : "the tables are " + list_of(tables, "and"));
}

void require_known(const Setting& setting, const Settings& settings) {
  if (const auto key = GroupKey::of(setting.key))
    return require_key_of_group(*key, setting, settings);
  const std::string_view table = table_of(setting.key);
  if (table == "parameters" || table == "observables") return;
  if (table == "fields") return require_key_of_field(setting);
  if (setting.key.starts_with("ground_state.mass.")) return;
  if (const auto fault = fault_of_table(table); fault && !table.empty()) setting.reject(*fault);
  if (std::ranges::count(known_keys, setting.key, &Key::key) == 0) {
    setting.reject("unknown key; " + advice_for(table, name_of(setting.key)));
  }
}

void require_keys_of(std::string_view type, const Settings& settings) {
  for (const Key& key : known_keys) {
    if (key.only_for.empty() || key.only_for == type) continue;
    for (const auto& [given, setting] : settings.by_key) {
      if (coefficient_of(given) != name_of(key.key)) continue;
      std::vector<const Key*> own = keys_in("equation");
      std::erase_if(own, [&](const Key* other) { return other->only_for != type; });
      setting.reject(fmt::format("this key is for type = \"{}\"; type = \"{}\" has {}",
                                 key.only_for, type, list_of(names_of(own), "and")));
    }
  }
}

}  // namespace ahat::detail::cases
