#include "orders/results.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "layers.hpp"

namespace ahat::benchmarks {
namespace {

std::string integrator_title(bool linearly_implicit) {
  return linearly_implicit ? "linearly implicit" : "collocation";
}

std::string display_name(const std::string& nodes) {
  return nodes.find("sqrt(7)") != std::string::npos ? "1/4,1/2±√7/14,1/2,3/4" : nodes;
}

std::string order_cell(const Convergence& convergence) {
  if (convergence.diverges()) return "fails";
  const std::optional<double> order = convergence.order();
  return order ? fmt::format("{:.1f}", *order) : "?";
}

/// The finest mesh is a line, and the marks of the others lie on it if the mesh does not matter.
reports::Series mesh_series(std::string name, std::size_t mesh, std::size_t colour) {
  return {.name = std::move(name),
          .trace = mesh + 1 == meshes.size() ? reports::Trace::line : reports::Trace::markers,
          .colour = colour,
          .marker = mesh == 0 ? reports::Marker::circle : reports::Marker::cross,
          .dash = reports::Dash::solid,
          .hollow = mesh == 0};
}

void add_record(reports::Plot& plot, const Record& record, std::size_t colour) {
  const std::string name = display_name(record.nodes);
  if (record.certified) {
    const auto same = [&](const reports::Slope& s) { return s.exponent == -record.expected_order; };
    if (std::ranges::none_of(plot.slopes, same)) {
      plot.slopes.push_back({-1.0 * record.expected_order, plot.series.size()});
    }
  }
  for (const std::size_t mesh : {2, 0, 1}) {
    reports::Series series =
        mesh_series(fmt::format("{}, {} points", name, meshes[mesh]), mesh, colour);
    series.x.assign(step_counts.begin(), step_counts.end());
    series.y = record.by_mesh[mesh].errors;
    series.in_legend = false;
    plot.series.push_back(series);
  }
  plot.series.push_back(mesh_series(name, meshes.size() - 1, colour));
}

reports::Plot order_plot(const FamilyRecords& family, cases::TestEquation equation,
                         bool linearly_implicit) {
  reports::Plot plot{fmt::format("{}, {}", name_of(equation), integrator_title(linearly_implicit)),
                     {.label = "steps",
                      .scale = reports::Scale::log,
                      .ticks = {step_counts.begin(), step_counts.end()}},
                     {"relative error", reports::Scale::log, 2e-14, 10}};
  std::size_t colour = 0;
  for (const Record& record : family.records) {
    if (record.equation == equation && record.linearly_implicit == linearly_implicit)
      add_record(plot, record, colour++);
  }
  return plot;
}

}  // namespace

reports::Table order_table(const std::vector<FamilyRecords>& study, bool linearly_implicit) {
  reports::Table table{.header = {"nodes", "order"},
                       .caption = "Observed orders, " + integrator_title(linearly_implicit) +
                                  ", by flow and number of points.",
                       .name = linearly_implicit ? "linearly-implicit" : "collocation"};
  for (const cases::TestEquation equation : equations) {
    table.header.emplace_back(name_of(equation));
    for (const std::int64_t points : meshes) table.header.push_back(std::to_string(points));
  }
  for (const FamilyRecords& family : study) {
    for (const Record& record : family.records) {
      if (record.linearly_implicit != linearly_implicit) continue;
      if (record.equation == equations.front()) {
        table.rows.push_back({display_name(record.nodes), std::to_string(record.expected_order)});
      }
      table.rows.back().emplace_back(record.certified ? "certified" : "refused");
      for (const Convergence& c : record.by_mesh) table.rows.back().push_back(order_cell(c));
    }
  }
  return table;
}

reports::Figure order_figure(const FamilyRecords& family) {
  reports::Figure figure{
      .name = "orders-" + family.family.name,
      .caption = family.family.title +
                 ": error against steps on three meshes. Errors near rounding are "
                 "left out, and the triangles give the orders that theory expects.",
      .infinity = "no result"};
  for (const bool linearly_implicit : {false, true}) {
    for (const cases::TestEquation equation : equations)
      figure.plots.push_back(order_plot(family, equation, linearly_implicit));
  }
  constexpr std::size_t black = 6;
  for (std::size_t mesh = 0; mesh < meshes.size(); ++mesh) {
    const std::string name = fmt::format("{} points", meshes[mesh]);
    figure.plots.back().series.push_back(
        mesh_series(mesh + 1 == meshes.size() ? "lines: " + name : name, mesh, black));
  }
  return figure;
}

}  // namespace ahat::benchmarks
