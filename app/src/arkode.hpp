#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ahat/tableau.hpp"

namespace ahat::app {

/// The diagonally implicit tables of the SUNDIALS that ahat was built with, in the order of their
/// ids. Empty if it was built without.
std::vector<std::string> arkode_table_names();

/// By its name in any letter case, with or without "ARKODE_". Throws InputError.
Tableau arkode_table(std::string_view name);

}  // namespace ahat::app
