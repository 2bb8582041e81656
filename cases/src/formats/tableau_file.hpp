#pragma once

#include <filesystem>

#include "ahat/tableau.hpp"

namespace ahat::detail::cases {

/// Reads A, b and optionally c and name from a TOML file. Throws InputError with file and line.
Tableau read_tableau_file(const std::filesystem::path& path);

}  // namespace ahat::detail::cases
