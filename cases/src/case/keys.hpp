#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "case/setting.hpp"

namespace ahat::detail::cases {

/// The two parts of "table.name". A key outside any table has an empty first part.
std::string_view table_of(std::string_view key);
std::string_view name_of(std::string_view key);

/// The NAME of a key "fields.NAME.rate".
std::optional<std::string_view> field_of(std::string_view key);

/// The key that gives all fields their default for a name: "equation.rate" for "rate".
std::string default_key(std::string_view name);

/// The "rate" of "equation.rate", "fields.NAME.rate" or "materials.NAME.rate". It is empty for a
/// key that no field has.
std::string_view coefficient_of(std::string_view key);

/// Why a case cannot have a table of this name, if it cannot.
std::optional<std::string> fault_of_table(std::string_view table);

/// Rejects a key that does not exist, suggesting the nearest.
void require_known(const Setting& setting, const Settings& settings);

/// Rejects the keys that belong to another type of equation.
void require_keys_of(std::string_view type, const Settings& settings);

}  // namespace ahat::detail::cases
