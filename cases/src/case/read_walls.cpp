#include "case/read_walls.hpp"

#include <algorithm>

#include "case/group_key.hpp"

namespace ahat::detail::cases {
namespace {

Signature on_walls(Signature signature) {
  signature.whole_fields = false;
  return signature;
}

/// `entry` has the settings of one table.
template <class Scalar>
WallCondition<Scalar> read_condition(FunctionReader& reader, const std::string& wall,
                                     const std::vector<const Setting*>& entry) {
  const auto find = [&](std::string_view name) -> const Setting* {
    const auto found = std::ranges::find(entry, name, [](const Setting* setting) {
      return std::string(GroupKey::of(setting->key).value().name(*setting));
    });
    return found != entry.end() ? *found : nullptr;
  };
  const Signature of_data = on_walls(reader.of_space());
  if (const Setting* value = find("value")) {
    if (entry.size() > 1) value->reject("a wall with a value takes no flux, transfer or ambient");
    return {wall, reader.formula<Scalar>(value, of_data)};
  }
  if (find("ambient") != nullptr && find("transfer") == nullptr) {
    find("ambient")->reject("needs a transfer. To hold the wall at this, write value");
  }
  return {.name = wall,
          .flux = reader.formula<Scalar>(find("flux"), on_walls(reader.of_fields())),
          .transfer = reader.formula<double>(find("transfer"), on_walls(reader.of_places())),
          .ambient = reader.formula<Scalar>(find("ambient"), of_data)};
}

}  // namespace

template <StateScalar Scalar>
FieldWalls<Scalar> read_walls(FunctionReader& reader) {
  const Settings& settings = reader.settings();
  const Setting* boundary_value = reader.find("boundary_value");
  FieldWalls<Scalar> walls{reader.formula<Scalar>(boundary_value, on_walls(reader.of_space())), {}};
  for (const std::string& wall : groups_in(settings, "walls")) {
    auto entry = settings_of(settings, "walls", wall, reader.field_name());
    if (entry.empty()) entry = settings_of(settings, "walls", wall, "");
    if (!entry.empty()) walls.conditions.push_back(read_condition<Scalar>(reader, wall, entry));
  }

  // Where the grid has made an axis cell-centred, its Dirichlet walls become conditions.
  const Grid* grid = reader.space().grid();
  const std::vector<std::string> moved =
      grid != nullptr ? moved_dirichlet_walls(settings, *grid) : std::vector<std::string>();
  if (moved.empty()) return walls;
  const std::size_t given = walls.conditions.size();
  for (const std::string& wall : moved) {
    if (std::ranges::count(walls.conditions, wall, &WallCondition<Scalar>::name) > 0) continue;
    walls.conditions.push_back({wall, walls.boundary_value});
  }
  if (std::ranges::count(grid->axes(), Boundary::dirichlet, &Axis::boundary) > 0) return walls;
  if (boundary_value != nullptr && walls.conditions.size() == given) {
    reader.warn(*boundary_value, "has no effect, since each wall has a condition of its own");
  }
  return {{}, walls.conditions};
}

template FieldWalls<double> read_walls(FunctionReader&);
template FieldWalls<Complex> read_walls(FunctionReader&);

}  // namespace ahat::detail::cases
