#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "ahat/detail/reports/escape.hpp"
#include "ahat/detail/text.hpp"

#include "case/keys.hpp"
#include "case/tables.hpp"
#include "store/diagnostics.hpp"
#include "store/solution_layout.hpp"

namespace ahat::detail::cases {
namespace {

/// netCDF cannot open a file that has a name of 256 bytes. An escaped byte takes three.
constexpr std::size_t max_name_bytes = 80;

/// A report shows a plot of each.
constexpr std::size_t max_observables = 100;

/// A field that only --set names is most likely a slip, unless it is given a start of its own.
void require_intended(const FieldTable& field, const Settings& settings) {
  std::vector<std::string> in_case;
  for (const FieldTable& other : settings.fields) {
    if (!other.place.empty()) in_case.push_back(other.name);
  }
  if (!field.place.empty() || in_case.empty()) return;
  const std::string initial = fmt::format("fields.{}.initial", field.name);
  if (settings.find(initial) != nullptr) return;
  field.reject(fmt::format("unknown field; the case has {}. To add a field, set {} too",
                           list_of(in_case, "and"), initial));
}

void require_free_name(const FieldTable& field, const Settings& settings) {
  in_context_of(field, [&] { formula::require_field_name(field.name); });
  if (field.name.size() > max_name_bytes) {
    field.reject(fmt::format("a name has at most {} characters", max_name_bytes));
  }
  if (settings.find("parameters." + field.name) != nullptr) {
    field.reject(fmt::format("the name '{}' is taken by a parameter", field.name));
  }
  if (SolutionLayout::reserves(field.name)) {
    field.reject(
        fmt::format("the name '{0}' is taken, since solution.h5 has its own /{0}", field.name));
  }
}

void require_free_observable_names(const Settings& settings) {
  std::set<std::string> columns(std::begin(Diagnostics::columns), std::end(Diagnostics::columns));
  for (std::size_t k = 0; k < settings.observables.size(); ++k) {
    const std::string& name = settings.observables[k];
    const Setting& setting = *settings.find("observables." + name);
    if (k == max_observables) {
      setting.reject(fmt::format("passes the limit of {} observables", max_observables));
    }
    if (name.size() > max_name_bytes) {
      setting.reject(fmt::format("a name has at most {} bytes", max_name_bytes));
    }
    if (columns.insert(reports::escape_csv(name)).second) continue;
    setting.reject("the name is taken, since diagnostics.csv has such a column already");
  }
}

}  // namespace

void require_valid_names(const Settings& settings) {
  if (settings.fields.size() > max_components) {
    settings.fields[max_components].reject(fmt::format(
        "the case has {} fields, and the limit is {}", settings.fields.size(), max_components));
  }
  for (const FieldTable& field : settings.fields) {
    require_free_name(field, settings);
    require_intended(field, settings);
  }
  for (const auto& [key, setting] : settings.by_key) require_known(setting, settings);
  if (settings.has_table("fields") && settings.fields.empty()) {
    throw InputError(fmt::format("{}: [fields] has no field; write a table such as [fields.a]",
                                 settings.file.string()));
  }
  require_free_observable_names(settings);
}

}  // namespace ahat::detail::cases
