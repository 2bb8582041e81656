#include "arkode.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/error.hpp"
#ifdef AHAT_HAS_SUNDIALS
#include "ahat/arkode.hpp"
#endif

#include "ahat/detail/text.hpp"

namespace ahat::app {

#ifdef AHAT_HAS_SUNDIALS

std::vector<std::string> arkode_table_names() { return sundials::table_names(); }

Tableau arkode_table(std::string_view name) {
  const std::string prefix = "ARKODE_";
  const bool has_prefix =
      detail::match_choice(detail::trim(name).substr(0, prefix.size()), {prefix}).has_value();
  const std::string full = (has_prefix ? "" : prefix) + std::string(name);
  const std::vector<std::string> names = arkode_table_names();
  if (const auto known = detail::match_choice(full, names)) return sundials::tableau(*known);
  const auto meant = detail::nearest(full, names);
  throw InputError(fmt::format("SUNDIALS {} has no DIRK table \"{}\"{} Its tables are:\n  {}",
                               SUNDIALS_VERSION, detail::abridge(name),
                               meant ? "; did you mean " + *meant + "?" : ".",
                               fmt::join(names, "\n  ")));
}

#else

std::vector<std::string> arkode_table_names() { return {}; }

Tableau arkode_table(std::string_view name) {
  throw InputError(fmt::format(
      "arkode:{} needs SUNDIALS, and this ahat was built without it; install libsundials-dev and "
      "run cmake again, or give the tableau as a TOML file",
      detail::abridge(name)));
}

#endif

}  // namespace ahat::app
