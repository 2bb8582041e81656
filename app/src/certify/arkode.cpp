#include "certify/arkode.hpp"

#include <memory>
#include <sstream>

#include <fmt/format.h>

#ifdef AHAT_ARKODE_TABLES
#include <arkode/arkode_butcher_dirk.h>
#endif

#include "ahat/error.hpp"

#include "io/text.hpp"

namespace ahat::app {

#ifdef AHAT_ARKODE_TABLES

namespace {

Tableau load_table(const std::string& name) {
  const std::unique_ptr<ARKodeButcherTableMem, decltype(&ARKodeButcherTable_Free)> table(
      ARKodeButcherTable_LoadDIRKByName(name.c_str()), ARKodeButcherTable_Free);
  if (!table) throw InputError(fmt::format("the installed SUNDIALS cannot load {}", name));
  const auto row = [&](const auto* first) {
    return std::vector<double>(first, first + table->stages);
  };
  std::vector<std::vector<double>> A(table->stages);
  for (int i = 0; i < table->stages; ++i) A[i] = row(table->A[i]);
  return Tableau::from_doubles(A, row(table->b), row(table->c), "arkode:" + name);
}

}  // namespace

std::vector<std::string> arkode_table_names() {
  std::vector<std::string> names;
  std::istringstream list(AHAT_ARKODE_TABLES);
  for (std::string name; std::getline(list, name, ',');) names.push_back(name);
  return names;
}

Tableau arkode_table(std::string_view name) {
  const std::string prefix = "ARKODE_";
  const bool has_prefix = match_choice(trim(name).substr(0, prefix.size()), {prefix}).has_value();
  const std::string full = (has_prefix ? "" : prefix) + std::string(name);
  const std::vector<std::string> names = arkode_table_names();
  if (const auto known = match_choice(full, names)) return load_table(*known);
  const auto meant = nearest(full, names);
  throw InputError(fmt::format(
      "SUNDIALS {} has no DIRK table \"{}\"{} Its tables are:\n  {}", SUNDIALS_VERSION,
      abridge(name), meant ? "; did you mean " + *meant + "?" : ".", fmt::join(names, "\n  ")));
}

#else

std::vector<std::string> arkode_table_names() { return {}; }

Tableau arkode_table(std::string_view name) {
  throw InputError(fmt::format(
      "arkode:{} needs SUNDIALS, and this ahat was built without it; install libsundials-dev and "
      "run cmake again, or give the tableau as a TOML file",
      abridge(name)));
}

#endif

}  // namespace ahat::app
