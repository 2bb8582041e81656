#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <arkode/arkode_butcher_dirk.h>

#include "ahat/certificate.hpp"
#include "ahat/tableau.hpp"

namespace ahat::sundials {

/// ARKODE's diagonally implicit tables, in the order of their ids: "ARKODE_SDIRK_2_1_2", …
std::vector<std::string> table_names();

/// A table's doubles, held exactly, without its embedded weights. Throws InputError.
Tableau tableau(ARKODE_DIRKTableID id);
Tableau tableau(std::string_view name);
Tableau tableau(ARKodeButcherTable table);

/// Checks a table that ARKODE is to use. Unless it is proved stable for the class, this throws
/// StabilityError, which names one of ARKODE's own tables to use instead.
void require(ARKODE_DIRKTableID id, ProblemClass problem_class);
void require(std::string_view name, ProblemClass problem_class);
void require(ARKodeButcherTable table, ProblemClass problem_class);

}  // namespace ahat::sundials
