#include <set>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/memory.hpp"

#include "case/tables.hpp"

namespace ahat::detail::cases {
namespace {

constexpr std::int64_t default_snapshots = 50;

/// The one of the keys that set the steps, if any is given.
const Setting* find_stepping(const Settings& settings) {
  const Setting* found = nullptr;
  for (const std::string_view key : step_keys) {
    const Setting* setting = settings.find(key);
    if (setting == nullptr) continue;
    if (found != nullptr) setting->reject(fmt::format("give {} or {}, not both", found->key, key));
    found = setting;
  }
  return found;
}

double read_step(const Setting& setting, const NumberReader& numbers, double end) {
  const double step = numbers.positive(setting);
  if (end / step > max_steps) {
    setting.reject(fmt::format("makes more than the limit of {} steps", max_steps));
  }
  return step;
}

/// In ascending order, and each once.
std::vector<double> read_stops(const Setting* setting, const NumberReader& numbers) {
  if (setting == nullptr) return {};
  std::set<double> stops;
  for (const Setting& item : setting->items()) stops.insert(numbers.real(item));
  return {stops.begin(), stops.end()};
}

Schedule read_schedule(const Settings& settings, const NumberReader& numbers) {
  const Setting& end = settings.require("time.end", "1");
  Schedule schedule{.end = numbers.real(end)};
  if (schedule.end < 0) end.reject("must be at least 0, where a run starts");

  const Setting* stepping = find_stepping(settings);
  if (stepping != nullptr && stepping->key == "time.tolerance") {
    schedule.tolerance = numbers.tolerance(*stepping);
  } else if (stepping != nullptr && stepping->key == "time.step") {
    schedule.step = read_step(*stepping, numbers, schedule.end);
  } else if (stepping != nullptr || schedule.end > 0) {
    const Setting& steps = settings.require("time.steps", "100, or else tolerance = 1e-6");
    schedule.steps = numbers.whole(steps, 1, max_steps);
  }
  if (const Setting* max_step = settings.find("time.max_step")) {
    if (!schedule.tolerance) max_step->reject("limits the steps of time.tolerance, and needs that");
    schedule.max_step = read_step(*max_step, numbers, schedule.end);
  }
  schedule.stops = read_stops(settings.find("time.stops"), numbers);
  return schedule;
}

std::int64_t read_snapshots(const Settings& settings, const NumberReader& numbers) {
  const Setting* snapshots = settings.find("output.snapshots");
  return snapshots != nullptr ? numbers.whole(*snapshots, 0, max_snapshots) : default_snapshots;
}

std::int64_t read_checkpoint_steps(const Settings& settings, const NumberReader& numbers) {
  const Setting* every = settings.find("output.checkpoint_every");
  return every != nullptr ? numbers.whole(*every, 0, max_steps) : 0;
}

bool read_xdmf_choice(const Settings& settings) {
  const Setting* format = settings.find("output.paraview");
  return format == nullptr || format->choice({"xdmf", "none"}) == "xdmf";
}

bool is_on_mesh(const Settings& settings) {
  if (settings.has_table("mesh") &&
      (settings.has_table("grid") || settings.has_table("matrices"))) {
    throw InputError(
        fmt::format("{}: give [mesh] or [{}], not both; the conditions of a mesh go under [walls]",
                    settings.file.string(), settings.has_table("grid") ? "grid" : "matrices"));
  }
  if (!settings.has_table("matrices")) return settings.has_table("mesh");
  if (!settings.has_table("grid")) return true;
  throw InputError(
      fmt::format("{}: give [grid] or [matrices], not both; a mesh has its points and "
                  "its boundary conditions in its matrices",
                  settings.file.string()));
}

MethodCriteria read_criteria(const Settings& settings, const NumberReader& numbers,
                             EquationType type, const Schedule& schedule) {
  return {type, is_damped(settings, numbers, type),
          is_on_mesh(settings) ||
              count_grid_points(settings, numbers) * settings.field_count() > large_grid,
          schedule.tolerance};
}

/// Splitting stores no stages. Error control solves for those of a second, larger method too.
double bytes_per_point(const Settings& settings, const MethodCriteria& criteria, int stages) {
  return run_memory(1, settings.field_count() * (criteria.type == EquationType::heat ? 1 : 2),
                    stages + (criteria.tolerance && stages > 0 ? 2 : 0));
}

/// A real problem has one for each pair of stages. Error control has a second, larger method.
int count_systems(const Settings& settings, const MethodCriteria& criteria, int stages) {
  const auto systems = [&](int s) { return criteria.type == EquationType::heat ? (s + 1) / 2 : s; };
  return settings.field_count() *
         (systems(stages) + (criteria.tolerance ? systems(stages + 2) : 0));
}

CaseDomain read_space(const Settings& settings, const NumberReader& numbers,
                      const MethodCriteria& criteria, const Integrator& integrator,
                      const Ranks& ranks, Warnings& warnings) {
  const int stages = integrator.method.stages();
  const bool may_split = integrator.name == "splitting" || integrator.name == "auto";
  const double bytes = bytes_per_point(settings, criteria, may_split ? 0 : stages);
  const SolverChoice solver = read_solver(settings);
  const auto reject_solver = [&](const char* rule) {
    settings.find("method.solver")->reject(rule);
  };

  // The stepper would refuse a direct solver too, but only after the search for a ground state.
  if (solver == SolverChoice::sparse && ranks.size() > 1) {
    reject_solver("a direct solver cannot be divided among ranks: use one rank, or \"auto\"");
  }
  if (is_on_mesh(settings)) {
    const auto read = settings.has_table("mesh") ? read_mesh : read_matrices;
    const int systems = count_systems(settings, criteria, stages + (may_split ? 1 : 0));
    return {read(settings, {bytes, systems, solver, ranks}, warnings), &ranks};
  }
  if (solver == SolverChoice::petsc) {
    reject_solver("PETSc serves [mesh] and [matrices]. A grid has faster solvers: use \"auto\"");
  }
  const Grid grid = read_grid(settings, numbers, bytes, ranks);
  if (solver == SolverChoice::sparse && grid.scheme() == Scheme::spectral) {
    reject_solver(
        "a spectral grid has no sparse matrix: use grid.scheme = \"fd2\" or \"fd4\", or \"auto\"");
  }
  return {grid, &ranks};
}

}  // namespace

ParsedCase parse_case(const Case& input) {
  const CaseSource& source = source_of(input);
  Settings settings = source.settings;
  require_valid_names(settings);
  const EquationType type = read_equation_type(settings);
  const NumberReader numbers(settings);
  const Schedule schedule = read_schedule(settings, numbers);
  const std::int64_t snapshots = read_snapshots(settings, numbers);
  const std::int64_t checkpoint_every = read_checkpoint_steps(settings, numbers);
  const bool writes_xdmf = read_xdmf_choice(settings);
  const auto ground_state = read_ground_state(settings, numbers, type);
  const MethodCriteria criteria = read_criteria(settings, numbers, type, schedule);
  Warnings warnings;
  Integrator integrator = read_method(settings, numbers, criteria, warnings);
  integrator.allow_unstable = source.allow_unstable;
  CaseDomain space = read_space(settings, numbers, criteria, integrator, *source.ranks, warnings);
  AnyCaseProblem equation = read_equation(settings, numbers, type, space, warnings);
  const Model& model = model_in(equation);
  auto observables = read_observables(settings, numbers, space, model);
  auto stop_when = read_stop_condition(settings, numbers, space, model);
  settle_method(settings, numbers, model, schedule.tolerance, integrator);
  if (!integrator.splitting) {  // which "auto" may have taken
    const double bytes = bytes_per_point(settings, criteria, integrator.method.stages()) *
                         static_cast<double>(space.domain().size());
    settings.with_context(
        [&] { require_memory(bytes, "a run with these nodes", source.ranks->on_this_machine()); });
  }
  return {std::move(settings),
          std::move(space),
          std::move(equation),
          ground_state,
          schedule,
          std::move(integrator),
          snapshots,
          checkpoint_every,
          writes_xdmf,
          std::move(warnings),
          std::move(observables),
          std::move(stop_when)};
}

}  // namespace ahat::detail::cases
