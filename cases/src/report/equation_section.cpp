#include "report/equation_section.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/reports/numbers.hpp"
#include "ahat/detail/text.hpp"

#include "case/group_key.hpp"
#include "case/keys.hpp"
#include "case/tables.hpp"
#include "report/case_report.hpp"
#include "report/field_equation.hpp"

namespace ahat::detail::cases {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

/// The conditions on the walls of one field.
class WallTexts {
 public:
  WallTexts(const ParsedCase& spec, int field, const FieldEquation& equation)
      : spec_(spec), name_(field_name(spec.settings, field)), equation_(equation) {}

  /// Walls with the same condition share a row.
  TextRows rows() const {
    TextRows rows;
    const auto add = [&](const std::string& wall, const std::string& condition) {
      const auto same = std::ranges::find(rows, condition, [](const auto& row) { return row[1]; });
      if (same == rows.end()) return rows.push_back({"on " + wall, condition});
      same->front() += ", " + wall;
    };
    if (const Grid* grid = spec_.space.grid()) {
      for (int axis = 0; axis < grid->dimension(); ++axis) {
        for (const char* side : {"_lower", "_upper"}) {
          add(axis_name(axis) + side, on_side(*grid, axis, axis_name(axis) + side));
        }
      }
      if (rows.size() == 1) rows.front().front() = "on all sides";
      return rows;
    }
    for (const std::string& wall : groups_in(spec_.settings, "walls")) {
      if (!entry_of(wall).empty()) add(abridge(wall), condition_of(entry_of(wall)));
    }
    add(rows.empty() ? "the walls" : "any other wall",
        spec_.space.cells() != nullptr ? no_flux() : "the conditions that the matrices hold");
    return rows;
  }

 private:
  using Entry = std::vector<const Setting*>;

  /// A wall's table for this field replaces its table for all.
  Entry entry_of(const std::string& wall) const {
    const Entry own = settings_of(spec_.settings, "walls", wall, name_);
    return own.empty() ? settings_of(spec_.settings, "walls", wall, "") : own;
  }

  std::string no_flux() const { return equation_.wall_flux() + " = 0"; }

  /// Either u = value, or diffusion ∂u/∂n = flux + transfer (ambient − u).
  std::string condition_of(const Entry& entry) const {
    const auto given = [&](std::string_view key) {
      for (const Setting* setting : entry) {
        const std::optional<GroupKey> parts = GroupKey::of(setting->key);
        if (parts && parts->name(*setting) == key) return formula_text(setting->value);
      }
      return std::string();
    };
    if (!given("value").empty()) return name_ + " = " + given("value");
    std::vector<std::string> summands;
    if (!given("flux").empty()) summands.push_back(given("flux"));
    if (const std::string transfer = given("transfer"); !transfer.empty()) {
      const bool is_one_word = transfer.find_first_of("+-<>=") == std::string::npos;
      summands.push_back(fmt::format("{} ({} − {})", is_one_word ? transfer : '(' + transfer + ')',
                                     given("ambient").empty() ? "0" : given("ambient"), name_));
    }
    if (summands.empty()) return no_flux();
    return fmt::format("{} = {}", equation_.wall_flux(), fmt::join(summands, " + "));
  }

  std::string on_side(const Grid& grid, int axis, const std::string& wall) const {
    const Axis& along = grid.axes()[axis];
    if (const Entry entry = entry_of(wall); !entry.empty()) return condition_of(entry);
    if (along.boundary == Boundary::periodic) return name_ + " is periodic";
    if (along.boundary == Boundary::dirichlet ||
        std::ranges::count(moved_dirichlet_walls(spec_.settings, grid), wall) > 0) {
      return name_ + " = " + equation_.describe("boundary_value", "0");
    }
    const bool is_centre = grid.geometry() != GridGeometry::cartesian && wall == "x_lower" &&
                           along.interval.lower == 0;
    return is_centre ? "none, since it is the centre" : no_flux();
  }

  const ParsedCase& spec_;
  std::string name_;
  const FieldEquation& equation_;
};

reports::Table field_table(const ParsedCase& spec, int field, const FieldEquation& equation) {
  const std::string name = field_name(spec.settings, field);
  reports::Table table{.rows = equation.definitions()};
  const std::string initial = equation.describe("initial");
  table.rows.push_back({"at t = 0", spec.ground_state
                                        ? name + " is the ground state, from the guess " + initial
                                        : name + " = " + initial});
  for (const auto& row : WallTexts(spec, field, equation).rows()) table.rows.push_back(row);
  if (const std::string exact = equation.describe("exact"); !exact.empty()) {
    table.rows.push_back({"exact", name + " = " + exact});
  }
  const auto uses_density = [](const auto& row) { return row[1].find("rho") != std::string::npos; };
  if (std::holds_alternative<CaseProblem<Complex>>(spec.equation) &&
      std::ranges::any_of(table.rows, uses_density)) {
    table.rows.push_back({"density", fmt::format("rho = |{}|²", name)});
  }
  return table;
}

TextRows grid_rows(const CaseDomain& space, const Grid& grid) {
  constexpr std::array schemes{"differences of second order", "differences of fourth order",
                               "spectral derivatives"};
  constexpr std::array geometries{"Cartesian", "cylindrical with the radius x",
                                  "spherical with the radius x"};
  TextRows rows{{"Grid", fmt::format("{}, {}, with {}", space.describe(),
                                     geometries.at(static_cast<std::size_t>(grid.geometry())),
                                     schemes.at(static_cast<std::size_t>(grid.scheme())))}};
  for (int a = 0; a < grid.dimension(); ++a) {
    const auto [lower, upper] = grid.axes()[a].interval;
    rows.push_back(
        {"", fmt::format("{} ≤ {} ≤ {}, with the spacing {}", reports::typeset_number(lower, 10),
                         axis_name(a), reports::typeset_number(upper, 10),
                         reports::typeset_number(grid.spacing(a), 4))});
  }
  return rows;
}

TextRows mesh_rows(const ParsedCase& spec) {
  const CellMesh* cells = spec.space.cells();
  TextRows rows{
      {"Mesh",
       cells != nullptr
           ? fmt::format("{} and {} cells, with linear elements and a lumped mass",
                         spec.space.describe(), cells->cells().size())
           : spec.space.describe() + ", on which Δ is −M⁻¹K for the mass M and the stiffness K"}};
  for (const auto& [key, setting] : spec.settings.by_key) {
    if (table_of(key) != "mesh" && table_of(key) != "matrices") continue;
    rows.push_back({"", fmt::format("{}: {}", name_of(key), formula_text(setting.value))});
  }
  if (cells == nullptr && spec.settings.find("matrices.mass") == nullptr) {
    rows.push_back({"", "mass: the identity (the default)"});
  }
  return rows;
}

reports::Table domain_table(const ParsedCase& spec) {
  const Grid* grid = spec.space.grid();
  reports::Table table{.rows = grid != nullptr ? grid_rows(spec.space, *grid) : mesh_rows(spec)};
  std::vector<std::string> parameters;
  for (const auto& [key, setting] : spec.settings.by_key) {
    if (table_of(key) != "parameters") continue;
    parameters.push_back(fmt::format("{} = {}", name_of(key), formula_text(setting.value)));
  }
  if (!parameters.empty()) {
    table.rows.push_back({"Parameters", fmt::format("{}", fmt::join(parameters, "; "))});
  }
  return table;
}

}  // namespace

void add_equation_section(reports::Report& report, const ParsedCase& spec) {
  report.heading(spec.settings.field_count() > 1 ? "Equations" : "Equation");
  for (int c = 0; c < spec.settings.field_count(); ++c) {
    const FieldEquation equation(spec, c);
    report.equation(equation.text());
    report.table(field_table(spec, c, equation));
  }
  report.table(domain_table(spec));
}

}  // namespace ahat::detail::cases
