#include "work_precision/work_precision.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include <fmt/format.h>

#include "layers.hpp"
#include "work_precision/diagram.hpp"
#include "work_precision/results.hpp"

namespace ahat::benchmarks {
namespace {

/// The peers' curves start here.
constexpr double coarsest_drawn = 1e-4;

struct Sweep {
  Role role;
  const char* integrator;
  const char* method;
  int order;
  double first_steps;  ///< as a multiple of Tuning::curve_steps
};

constexpr Sweep sweeps[] = {{Role::swept_collocation, "collocation", "gauss:3", 6, 1},
                            {Role::swept_collocation, "collocation", "gauss:5", 10, 0.6},
                            {Role::swept_collocation, "collocation", "gauss:8", 16, 0.375},
                            {Role::swept_linearly_implicit, "linearly-implicit", "gauss:4", 4, 3},
                            {Role::swept_linearly_implicit, "linearly-implicit", "gauss:6", 6, 2},
                            {Role::swept_splitting, "splitting", "nystrom:6", 6, 0.1}};

std::filesystem::path tuned_case(const std::string& workload, const Target& target) {
  return case_file(fmt::format("{}-{}", workload, target.name));
}

/// The errors for which a workload has tuned cases, if it has any.
std::optional<Targets> tuned_targets(const std::string& workload) {
  const auto has_case = [&](const Target& target) { return exists(tuned_case(workload, target)); };
  for (const Targets& targets : {tight_targets, loose_targets}) {
    if (std::ranges::all_of(targets, has_case)) return targets;
  }
  return std::nullopt;
}

/// More and more steps, each run some twenty times as accurate as the last, until the error is
/// below the last target or a run takes too long. The stages are solved as well as that error
/// needs.
void enter_sweep(const Track& track, const Sweep& sweep, double curve_steps, Race& race) {
  constexpr double gain = 20;
  const auto [coarse, fine] = race.targets;
  const std::filesystem::path file = case_file(race.workload);
  double steps = std::max(1.0, std::round(curve_steps * sweep.first_steps));
  double expected = coarse.error;
  for (int rung = 0; rung < 12; ++rung) {
    std::vector<std::string> overrides{fmt::format("method.integrator={}", sweep.integrator),
                                       fmt::format("time.steps={}", steps)};
    if (sweep.role == Role::swept_splitting) {
      overrides.push_back(fmt::format("method.weights={}", sweep.method));
    } else {
      overrides.push_back(fmt::format("method.nodes={}", sweep.method));
      overrides.push_back(fmt::format("method.solve_tolerance={:.1e}", 0.3 * expected / steps));
    }
    const auto run = [&track, file, overrides] { return track.run_ahat(file, overrides); };
    const Lap lap = run();
    race.entrants.push_back({sweep.role, fmt::format("ahat, {} {}", sweep.integrator, sweep.method),
                             fmt::format("{} steps", steps), HUGE_VAL, false, lap, run});
    const double max_seconds = lap.error < coarse.error ? 1 : 3;
    const bool too_slow = rung > 0 && lap.failure.empty() && lap.seconds > max_seconds;
    if (lap.error < fine.error || too_slow) return;

    const double more = std::ceil(steps * std::pow(gain, 1.0 / sweep.order));
    expected = std::clamp(lap.error * std::pow(steps / more, sweep.order), fine.error / 10, 1e-4);
    steps = more;
  }
}

Race race_tuned(const std::string& workload, const Tuning& tuning,
                const WorkPrecisionOptions& options) {
  const Track track(workload, tuning);
  Race race(track, tuning, tuned_targets(workload).value());
  for (const Target& target : race.targets) {
    const std::filesystem::path file = tuned_case(workload, target);
    const auto run = [&track, file] { return track.run_ahat(file); };
    race.entrants.push_back(
        {Role::ours, "ahat, tuned case", file.filename(), target.error, true, run(), run});
  }
  for (const TunedPeer& tuned : tuning.peers) {
    if (tuned.setting.is_xmds2()) continue;
    const bool at_target = std::ranges::count(race.targets, tuned.target, &Target::error) > 0;
    const bool in_ratios = tuned.contender && at_target;
    const bool drawn = !options.quick && (at_target || tuned.target == coarsest_drawn);
    if (in_ratios || drawn) race.enter_peer(track, tuned, in_ratios);
  }
  const bool splits = std::ranges::count(race.entrants, "splitting", &Entrant::curve) > 0;
  for (const Sweep& sweep : sweeps) {
    if (options.quick || (sweep.role == Role::swept_splitting && !splits)) continue;
    enter_sweep(track, sweep, tuning.curve_steps, race);
  }
  race.finish(options.repeats);
  return race;
}

}  // namespace

bool work_precision(const WorkPrecisionOptions& options, const std::filesystem::path& out) {
  const std::map<std::string, Tuning> tunings = read_tunings();
  std::vector<std::string> available;
  for (const auto& entry : tunings) {
    if (tuned_targets(entry.first)) available.push_back(entry.first);
  }
  const std::vector<std::string> workloads = choose_workloads(options.workloads, available);
  cases::make_folder(out);
  Results results{"Work against precision", options.repeats};
  for (const std::string& workload : workloads) {
    results.races.push_back(race_tuned(workload, tunings.at(workload), options));
    if (options.quick) continue;
    const reports::Figure& figure = results.diagrams.emplace_back(diagram(results.races.back()));
    write_svg(figure, out);
    if (options.figures) write_svg(figure, AHAT_BENCHMARK_SOURCES "/../docs/figures");
  }
  results.tables = {ratio_table(results.races)};
  return publish(results, out);
}

}  // namespace ahat::benchmarks
