#include <utility>

#include <fmt/core.h>

#include "ahat/detail/memory.hpp"

#include "case/keys.hpp"
#include "case/tables.hpp"

namespace ahat::app {
namespace {

constexpr std::int64_t default_snapshots = 50;

Interval read_interval(const Setting& setting, const Numbers& numbers) {
  const std::vector<Setting> ends = setting.items();
  if (ends.size() != 2) {
    setting.reject(fmt::format("must be the two ends, as in [-1, 1]{}",
                               ends.size() > 2 ? "; write decimals with a point" : ""));
  }
  return {numbers.real(ends[0]), numbers.real(ends[1])};
}

/// A setting that has a value for each axis.
Setting for_only_axis(const Setting& setting) {
  std::vector<Setting> items = setting.items();
  if (items.size() != 1) {
    setting.reject(fmt::format("has {} entries, and the grid has 1 axis", items.size()));
  }
  return std::move(items.front());
}

void require_dirichlet_fd2(const Settings& settings, const Numbers& numbers) {
  if (const Setting* boundary = settings.find("grid.boundary")) {
    if (for_only_axis(*boundary).choice({"dirichlet", "neumann", "periodic"}) != "dirichlet") {
      reject_unsupported(*boundary, "the boundary must be \"dirichlet\"");
    }
  }
  if (const Setting* value = settings.find("grid.boundary_value")) {
    if (numbers.formula(*value, {.dimension = 1, .time = true}).constant() != 0.0) {
      reject_unsupported(*value, "the boundary value must be 0");
    }
  }
  if (const Setting* scheme = settings.find("grid.scheme")) {
    if (scheme->choice({"fd2", "fd4", "spectral"}) != "fd2") {
      reject_unsupported(*scheme, "the scheme must be \"fd2\"");
    }
  }
}

Grid read_grid(const Settings& settings, const Numbers& numbers, int parts, int stages) {
  require_dirichlet_fd2(settings, numbers);
  const Interval interval = read_interval(settings.require("grid.x", "[-1, 1]"), numbers);
  const Setting points = for_only_axis(settings.require("grid.points", "[1023]"));
  const double bytes = detail::run_memory(numbers.real(points), parts, stages);
  points.blame([&] { detail::require_memory(bytes, "a run on this grid"); });
  const Index count = numbers.whole(points, 1, Index{1} << 53);
  return settings.blame([&] { return Grid::dirichlet(interval, count); });
}

Schedule read_schedule(const Settings& settings, const Numbers& numbers) {
  const Setting& end = settings.require("time.end", "1");
  Schedule schedule{.end = numbers.real(end)};
  if (schedule.end < 0) end.reject("must be at least 0, where a run starts");

  const Setting* step = settings.find("time.step");
  if (step == nullptr) {
    schedule.steps = numbers.whole(settings.require("time.steps", "100"), 1, max_steps);
    return schedule;
  }
  if (settings.find("time.steps") != nullptr)
    step->reject("give time.steps or time.step, not both");
  schedule.step = numbers.real(*step);
  if (*schedule.step <= 0) step->reject("must be positive");
  if (schedule.end / *schedule.step > max_steps) {
    step->reject(fmt::format("makes more than the limit of {} steps", max_steps));
  }
  return schedule;
}

std::int64_t read_snapshots(const Settings& settings, const Numbers& numbers) {
  const Setting* snapshots = settings.find("output.snapshots");
  return snapshots != nullptr ? numbers.whole(*snapshots, 0, max_snapshots) : default_snapshots;
}

}  // namespace

Case read_case(const CaseOptions& options) {
  Settings settings = read_settings(options.file, options.overrides);
  const EquationType type = read_equation_type(settings);
  const Numbers numbers(settings);
  const Schedule schedule = read_schedule(settings, numbers);
  const std::int64_t snapshots = read_snapshots(settings, numbers);
  Scheme scheme = read_method(settings, numbers, type);
  scheme.allow_unstable = options.allow_unstable;
  const int parts = type == EquationType::heat ? 1 : 2;
  const Grid grid = read_grid(settings, numbers, parts, scheme.method.stages());
  AnyEquation equation = read_equation(settings, numbers, type, grid, scheme);
  return {std::move(settings), grid, std::move(equation), schedule, std::move(scheme), snapshots};
}

}  // namespace ahat::app
