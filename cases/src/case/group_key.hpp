#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "case/setting.hpp"

namespace ahat::detail::cases {

/// A key under [walls] or [materials]: TABLE.GROUP.NAME, or TABLE.GROUP.FIELD.NAME. A group with a
/// dot in its name stands between quotes. An empty table is a setting of its own, without the NAME.
struct GroupKey {
  std::string table;
  std::string group;
  std::vector<std::string> rest{};

  /// Empty for a key of any other table.
  static std::optional<GroupKey> of(std::string_view key);

  /// As Settings has it.
  std::string text() const;

  /// The last part, unless the setting is an empty table.
  std::string_view name(const Setting& setting) const;

  /// Empty if it holds for all fields.
  std::string_view field(const Setting& setting) const;
};

/// The walls or the materials that the case names, each once.
std::vector<std::string> groups_in(const Settings& settings, std::string_view table);

/// The settings of one group for one field, or for all fields if that is empty.
std::vector<const Setting*> settings_of(const Settings& settings, std::string_view table,
                                        std::string_view group, std::string_view field);

/// The setting that an error of the library with this key is about. Null if there is none.
const Setting* find_in_groups(const Settings& settings, std::string_view key);

}  // namespace ahat::detail::cases
