#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "case/setting.hpp"

namespace ahat::detail::cases {

/// The two parts of "table.name". A key outside any table has an empty first part.
std::string_view table_of(std::string_view key);
std::string_view name_of(std::string_view key);

/// Why a case cannot have a table of this name, if it cannot.
std::optional<std::string> fault_of_table(std::string_view table);

/// Rejects a key that does not exist, suggesting the nearest.
void require_known(const Setting& setting);

/// Rejects the keys that belong to another type of equation.
void require_keys_of(std::string_view type, const Settings& settings);

}  // namespace ahat::detail::cases
