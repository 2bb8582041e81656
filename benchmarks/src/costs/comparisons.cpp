// Two ways to solve one problem.

#include <cstring>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "costs/lambdas.hpp"
#include "costs/tables.hpp"
#include "layers.hpp"
#include "prose.hpp"
#include "work_precision/track.hpp"

namespace ahat::benchmarks {

reports::Table formula_costs(int repeats) {
  reports::Table table{{"case", "formulas, ms", "lambdas, ms", "ratio", "difference"},
                       {},
                       "Formulas against C++ lambdas, in whole runs of the cases for 1e-9. The "
                       "difference is between the final states."};
  for (const Twins& pair : twins()) {
    Trial compiled = pair.formulas;
    compiled.lambdas = pair.lambdas;
    const auto t = time_in_turns({pair.formulas, compiled}, repeats);
    const double difference = relative_distance(t[0].state, t[1].state);
    if (difference > 1e-8) throw std::runtime_error(pair.label + ": the two problems differ");
    table.rows.push_back({pair.label, milliseconds(t[0].whole), milliseconds(t[1].whole),
                          ratio(t[0].whole, t[1].whole), fmt::format("{:.0e}", difference)});
  }
  return table;
}

reports::Table thread_gains(int repeats) {
  const std::pair<const char*, Trial> cases[] = {
      {"heat2d", {"heat2d-1e-9"}},
      {"gpe2d", {"gpe2d-collocation"}},
      {"gpe3d", {"gpe3d", {"method.nodes=gauss:3", "method.solve_tolerance=1e-9"}}},
      {"nls1d", {"nls1d-1e-9"}},
      {"gpe2d, splitting", Trial{"gpe2d"}.split(21)},
      {"trap3d, splitting", Trial{"trap3d"}.split(8)},
      {"solitons, splitting", Trial{"solitons"}.split(300)},
      {"nls1d, small", {"nls1d-1e-9", {"grid.points=[511]"}}},
      {"heat2d, small", {"heat2d-1e-9", {"grid.points=[31,31]"}}}};
  reports::Table table{{"case", "points", "one thread, ms", "two threads, ms", "gain", "same bits"},
                       {},
                       "Two threads against one, in whole runs."};
  for (const auto& [label, serial] : cases) {
    Trial parallel = serial;
    parallel.threads = 2;
    const auto t = time_in_turns({serial, parallel}, repeats);
    const std::size_t bytes = t[0].state.size() * sizeof(double);
    const bool same = std::memcmp(t[0].state.data(), t[1].state.data(), bytes) == 0;
    table.rows.push_back({label, std::to_string(t[0].points), milliseconds(t[0].whole),
                          milliseconds(t[1].whole), ratio(t[0].whole, t[1].whole),
                          same ? "yes" : "NO"});
  }
  return table;
}

reports::Table linearly_implicit_costs(int repeats) {
  const Trial cases[] = {{"heat1d", {"time.end=2", "time.steps=20"}},
                         {"nls1d", {"time.end=0.2", "time.steps=20"}},
                         {"heat2d", {"time.end=0.25", "time.steps=5"}},
                         {"gpe2d", {"time.end=0.08", "time.steps=8"}}};
  const std::pair<std::string, int> methods[] = {
      {"besse", 1}, {"linearly-implicit", 2}, {"linearly-implicit", 3}, {"linearly-implicit", 4}};
  reports::Table table{
      {"case", "nodes", "linearly implicit, ms", "iterations", "collocation, ms", "iterations",
       "ratio"},
      {},
      "A linearly implicit step against a collocation step with the same nodes and size, both "
      "solved down to rounding. With one node it is Besse's relaxation. A direct solve counts as "
      "one iteration."};
  for (const Trial& base : cases) {
    for (const auto& [integrator, stages] : methods) {
      const std::string nodes = fmt::format("gauss:{}", stages);
      const Trial collocation = base.with({"method.nodes=" + nodes});
      const auto t = time_in_turns(
          {collocation.with({"method.integrator=" + integrator}), collocation}, repeats);
      table.rows.push_back(
          {base.name, nodes, milliseconds(t[0].step),
           fmt::format("{:.1f}", t[0].iterations_per_step), milliseconds(t[1].step),
           fmt::format("{:.1f}", t[1].iterations_per_step), ratio(t[0].step, t[1].step)});
    }
  }
  return table;
}

}  // namespace ahat::benchmarks
