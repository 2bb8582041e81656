// What an iteration, a substep and a step cost for each point.

#include <algorithm>
#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "costs/tables.hpp"
#include "costs/trial.hpp"
#include "costs/yardsticks.hpp"
#include "layers.hpp"
#include "prose.hpp"

namespace ahat::benchmarks {
namespace {

std::string nanoseconds(double seconds) { return fmt::format("{:.2f}", 1e9 * seconds); }

std::string points(int dimension, int side) {
  return fmt::format("grid.points=[{}]", fmt::join(std::vector(dimension, side), ","));
}

}  // namespace

reports::Table iteration_costs(int repeats) {
  struct Workload {
    std::string name;
    std::string file;
    Transform transform;
    std::vector<int> shape;
  };
  const Workload workloads[] = {
      {"heat1d", "heat1d-1e-9", Transform::real_sine, {8191}},
      {"nls1d", "nls1d-1e-9", Transform::complex_sine, {8191}},
      {"heat2d", "heat2d-1e-9", Transform::real_sine, {511, 511}},
      {"gpe2d", "gpe2d-collocation", Transform::complex_fourier, {256, 256}}};
  constexpr std::size_t beyond_cache = std::size_t{256} << 20;
  const double seconds_per_byte = time_copy(beyond_cache) / beyond_cache;
  reports::Table table{
      {"case", "stages", "iterations a step", "iteration, ns", "copy in cache, ns",
       "copy in memory, ns", "FFTW pair, ns", "iteration/pair"},
      {},
      fmt::format(
          "An iteration for each point and stage, in the cases for 1e-9, with its share of all "
          "else in a step. Beside it, for each point: copying the state again and again; "
          "copying it at the rate of main memory, where {:.1f} GB/s are read and as many "
          "written; and FFTW's sine or Fourier transform there and back.",
          1e-9 / seconds_per_byte)};
  for (const auto& [name, file, transform, shape] : workloads) {
    const Timing t = time_in_turns({{file}}, repeats).front();
    const auto size = static_cast<double>(t.points);
    const std::size_t bytes = t.state.size() * sizeof(double);
    const double iteration = t.iteration_per_point_and_stage();
    const double pair = time_transform_pair(transform, shape) / size;
    table.rows.push_back({name, std::to_string(t.stages),
                          fmt::format("{:.1f}", t.iterations_per_step), nanoseconds(iteration),
                          nanoseconds(time_copy(bytes) / size),
                          nanoseconds(seconds_per_byte * static_cast<double>(bytes) / size),
                          nanoseconds(pair), ratio(iteration, pair)});
  }
  return table;
}

reports::Table substep_costs(int repeats) {
  struct Workload {
    std::string name;
    int steps;
    std::vector<int> shape;
  };
  const Workload workloads[] = {{"solitons", 300, {3200}},
                                {"waves2d", 40, {128, 128}},
                                {"trap2d", 20, {192, 160}},
                                {"gpe2d", 10, {256, 256}},
                                {"trap3d", 6, {60, 48, 40}}};
  reports::Table table{{"case", "points", "substep, ns", "bare flow, ns", "FFTW pair, ns",
                        "substep/flow", "substep/pair"},
                       {},
                       "A substep of nystrom:6 for each point, with its share of all else in a "
                       "step. Beside it: ahat's flow of L alone, which is its transforms and one "
                       "product; and FFTW's transform there and back."};
  for (const auto& [name, steps, shape] : workloads) {
    const Trial trial = Trial{name}.split(steps);
    const Timing t = time_in_turns({trial}, repeats).front();
    const auto size = static_cast<double>(t.points);
    const double substep = t.step / t.substeps_per_step / size;
    const double flow = time_bare_flow(std::get<Problem<Complex>>(trial.problem())) / size;
    const double pair = time_transform_pair(Transform::complex_fourier, shape) / size;
    table.rows.push_back({name, std::to_string(t.points), nanoseconds(substep), nanoseconds(flow),
                          nanoseconds(pair), ratio(substep, flow), ratio(substep, pair)});
  }
  return table;
}

reports::Table scaling_costs(int repeats) {
  struct Box {
    std::string name;
    int dimension;
    int small;
    int large;
  };
  const Box boxes[] = {{"heat2d", 2, 799, 2559}, {"gpe2d", 2, 640, 2048}, {"gpe3d", 3, 72, 160}};
  reports::Table table{{"case", "points", "step, ms", "iterations", "more points", "step, ms",
                        "iterations", "ratio", "for ten times the points"},
                       {},
                       "A step of gauss:3 on boxes whose stages outgrow the cache. The last column "
                       "scales the ratio of the times to exactly ten times the points."};
  for (const auto& [name, dimension, small, large] : boxes) {
    const Trial base{
        name,
        {"method.nodes=gauss:3", "method.solve_tolerance=1e-10", "time.end=0.08", "time.steps=4"}};
    const auto t = time_in_turns(
        {base.with({points(dimension, small)}), base.with({points(dimension, large)})},
        std::max(1, repeats / 3));
    const double growth = static_cast<double>(t[1].points) / static_cast<double>(t[0].points);
    std::vector<std::string> row{name};
    for (const Timing& timing : t) {
      row.insert(row.end(), {std::to_string(timing.points), milliseconds(timing.step),
                             fmt::format("{:.1f}", timing.iterations_per_step)});
    }
    row.insert(row.end(), {ratio(t[1].step, t[0].step), ratio(10 * t[1].step, growth * t[0].step)});
    table.rows.push_back(row);
  }
  return table;
}

reports::Table variant_costs(int repeats) {
  struct Family {
    Trial base;
    std::vector<std::string> changes;
  };
  const Family families[] = {
      {{"heat1d-1e-9"},
       {points(1, 257), points(1, 5000), points(1, 10007), "equation.diffusion=0.37",
        "equation.rate=0.7*cos(u) - u^4"}},
      {{"nls1d-1e-9"},
       {points(1, 257), points(1, 5000), points(1, 10007), "equation.kinetic=0.83",
        "equation.nonlinearity=-rho/(1 + 0.1*rho)"}},
      {{"heat2d-1e-6"},
       {points(2, 63), points(2, 375), points(2, 401), "grid.points=[300,700]",
        "equation.diffusion=0.37"}},
      {{"gpe2d-collocation", {"time.end=0.1", "time.steps=5"}},
       {points(2, 48), points(2, 225), points(2, 251), "grid.points=[200,360]",
        "equation.potential=0.3*x^2 + cos(y)"}}};
  reports::Table table{
      {"case", "change", "iterations a step", "iteration, ns", "ratio"},
      {},
      "An iteration for each point and stage at other sizes and with other coefficients, "
      "over that of the unchanged case. 251, 257, 401 and 10007 are primes."};
  for (const auto& [base, changes] : families) {
    std::vector<Trial> trials{base};
    for (const std::string& change : changes) trials.push_back(base.with({change}));
    const auto t = time_in_turns(trials, repeats);
    for (std::size_t k = 0; k < t.size(); ++k) {
      const double iteration = t[k].iteration_per_point_and_stage();
      table.rows.push_back({base.name, k == 0 ? "none" : changes[k - 1],
                            fmt::format("{:.1f}", t[k].iterations_per_step), nanoseconds(iteration),
                            ratio(iteration, t[0].iteration_per_point_and_stage())});
    }
  }
  return table;
}

reports::Table field_costs(int repeats) {
  struct Family {
    Trial base;
    std::string key;
    std::string formula;  ///< of the field {0} and its neighbour {1}
  };
  const Family families[] = {
      {{"heat1d-1e-9"}, "rate", "1 - {0}*{1}"},
      {{"heat2d-1e-6", {points(2, 255)}}, "rate", "1 - {0}*{1}"},
      {{"gpe2d-collocation", {points(2, 128), "time.end=0.2", "time.steps=10"}},
       "nonlinearity",
       "10*(rho + abs({1})^2)"}};
  const int counts[] = {2, 4, 16};
  reports::Table table{{"case", "one field, ns", "2 fields", "4 fields", "16 fields"},
                       {},
                       "An iteration for each unknown and stage with several fields, each coupled "
                       "to the next, over that with one field."};
  for (const auto& [base, key, formula] : families) {
    std::vector<Trial> trials{base};
    for (const int count : counts) {
      std::vector<std::string> fields;
      for (int c = 0; c < count; ++c) {
        const std::string own = fmt::format("u{}", c);
        const std::string next = fmt::format("u{}", (c + 1) % count);
        fields.push_back(fmt::format("fields.{}.{}={}", own, key,
                                     fmt::format(fmt::runtime(formula), own, next)));
      }
      trials.push_back(base.with(fields));
    }
    const auto t = time_in_turns(trials, repeats);
    const double alone = t[0].iteration_per_point_and_stage();
    std::vector<std::string>& row = table.rows.emplace_back();
    row = {base.name, nanoseconds(alone)};
    for (std::size_t k = 1; k < t.size(); ++k) {
      row.push_back(ratio(t[k].iteration_per_point_and_stage(), alone));
    }
  }
  return table;
}

}  // namespace ahat::benchmarks
