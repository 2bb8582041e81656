#include "ahat/arkode.hpp"

#include <algorithm>
#include <memory>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ahat::sundials {
namespace {

struct KnownTable {
  ARKODE_DIRKTableID id;
  std::string_view name;
};

constexpr KnownTable known_tables[] = {
#define AHAT_TABLE(id) {id, #id},
#include "arkode_tables.inc"
#undef AHAT_TABLE
};

auto load(ARKODE_DIRKTableID id) {
  return std::unique_ptr<ARKodeButcherTableMem, decltype(&ARKodeButcherTable_Free)>(
      ARKodeButcherTable_LoadDIRK(id), ARKodeButcherTable_Free);
}

Tableau convert(ARKodeButcherTable table, const std::string& name) {
  if (table == nullptr) throw InputError("table", name + " is a null pointer");
  const auto row = [&](const auto* first) {
    return std::vector<double>(first, first + table->stages);
  };
  std::vector<std::vector<double>> A(table->stages);
  for (int i = 0; i < table->stages; ++i) A[i] = row(table->A[i]);
  return Tableau::from_doubles(A, row(table->b), row(table->c), name);
}

[[noreturn]] void refuse_unknown(const std::string& table) {
  throw InputError("table", fmt::format("SUNDIALS {} has no DIRK table {}. Its tables are: {}",
                                        SUNDIALS_VERSION, table, fmt::join(table_names(), ", ")));
}

/// The stable table whose order is nearest to `order`, or "" if there is none.
std::string_view passing_table(int order, Notion required) {
  std::vector<KnownTable> tables(std::begin(known_tables), std::end(known_tables));
  std::ranges::stable_sort(tables, {},
                           [&](KnownTable table) { return std::abs(load(table.id)->q - order); });
  const auto found = std::ranges::find_if(
      tables, [&](KnownTable table) { return Stability(tableau(table.id)).holds(required); });
  return found != tables.end() ? found->name : "";
}

void require_tableau(const Tableau& tableau, ProblemClass problem_class) {
  const Stability stability(tableau);
  try {
    ahat::require(stability, problem_class);
  } catch (const StabilityError& refusal) {
    const auto table = passing_table(stability.properties().order, refusal.required());
    if (table.empty()) throw;
    throw StabilityError(fmt::format("{} Within ARKODE, {} is.", refusal.what(), table),
                         refusal.required(), refusal.failed(), refusal.alternative());
  }
}

}  // namespace

std::vector<std::string> table_names() {
  std::vector<std::string> names;
  for (const KnownTable& table : known_tables) names.emplace_back(table.name);
  return names;
}

Tableau tableau(ARKODE_DIRKTableID id) {
  const auto* known = std::ranges::find(known_tables, id, &KnownTable::id);
  if (known == std::end(known_tables)) refuse_unknown(fmt::format("with the id {}", int{id}));
  return convert(load(id).get(), fmt::format("arkode:{}", known->name));
}

Tableau tableau(std::string_view name) {
  const auto* known = std::ranges::find(known_tables, name, &KnownTable::name);
  if (known == std::end(known_tables)) refuse_unknown(fmt::format("\"{}\"", name));
  return tableau(known->id);
}

Tableau tableau(ARKodeButcherTable table) { return convert(table, "the Butcher table"); }

void require(ARKODE_DIRKTableID id, ProblemClass problem_class) {
  require_tableau(tableau(id), problem_class);
}

void require(std::string_view name, ProblemClass problem_class) {
  require_tableau(tableau(name), problem_class);
}

void require(ARKodeButcherTable table, ProblemClass problem_class) {
  require_tableau(tableau(table), problem_class);
}

}  // namespace ahat::sundials
