#include "work_precision/race.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numbers>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

namespace ahat::benchmarks {
namespace {

struct Sweep {
  Role role;
  const char* nodes;
};

constexpr std::array<Sweep, 5> sweeps{{{Role::swept_collocation, "gauss:3"},
                                       {Role::swept_collocation, "gauss:5"},
                                       {Role::swept_collocation, "gauss:8"},
                                       {Role::swept_linearly_implicit, "gauss:4"},
                                       {Role::swept_linearly_implicit, "gauss:6"}}};

Entrant enter_case(const Track& track, const std::string& workload, const Target& target) {
  const std::filesystem::path file = case_file(workload, target);
  const auto run = [&track, file] { return track.run_ahat(file); };
  return {Role::tuned_case, "ahat, tuned case", file.filename(), target.error, true, run(), run};
}

Entrant enter_peer(const Track& track, const TunedPeer& tuned, bool in_ratios) {
  PeerSetting setting = tuned.setting;
  Lap lap = track.run_peer(setting);
  for (int tries = 0; tries < 8 && lap.error > tuned.target && lap.failure.empty(); ++tries) {
    setting = setting.tightened();
    lap = track.run_peer(setting);
  }
  // A broken peer must not leave the field to a slower one.
  if (!lap.failure.empty()) throw std::runtime_error(setting.describe() + ": " + lap.failure);
  return {lap.specialist ? Role::specialist : Role::general,
          lap.library,
          setting.describe(),
          tuned.target,
          in_ratios,
          lap,
          [&track, setting] { return track.run_peer(setting); }};
}

/// More and more steps, until the error is well below the last target or a run takes too long.
void enter_sweep(const Track& track, const Sweep& sweep, double max_seconds, Race& race) {
  const std::string integrator =
      sweep.role == Role::swept_collocation ? "collocation" : "linearly-implicit";
  const std::filesystem::path file = case_file(race.workload, targets.back());
  for (int rung = 2; rung <= 26; ++rung) {
    const long steps = std::lround(std::pow(std::numbers::sqrt2, rung));
    const std::vector<std::string> overrides{
        "method.integrator=" + integrator, fmt::format("method.nodes={}", sweep.nodes),
        "method.solve_tolerance=0", fmt::format("time.steps={}", steps)};
    const auto run = [&track, file, overrides] { return track.run_ahat(file, overrides); };
    const Lap lap = run();
    race.entrants.push_back({sweep.role, fmt::format("ahat, {} {}", integrator, sweep.nodes),
                             fmt::format("{} steps", steps), HUGE_VAL, false, lap, run});
    const bool accurate = lap.error < 1e-2;
    if (lap.error < targets.back().error / 5 || (accurate && lap.seconds > max_seconds)) return;
  }
}

void run_again(Entrant& entrant) {
  const Lap lap = entrant.run();
  entrant.best.seconds = std::min(entrant.best.seconds, lap.seconds);
  entrant.best.error = std::max(entrant.best.error, lap.error);
  entrant.best.failure = lap.failure;
  ++entrant.laps;
}

/// A point of a diagram on log axes needs less care than a ratio, and a slow one hardly any.
bool needs_another_lap(const Entrant& entrant) {
  return entrant.qualifies() &&
         (entrant.in_ratios || (entrant.laps < 3 && entrant.best.seconds < 1));
}

std::string describe_reference(const Track& track, const Tuning& tuning) {
  std::string sentence =
      fmt::format("The reference ({}) differs by {:.1e} from its check ({}).",
                  tuning.reference.describe(), track.uncertainty(), tuning.check.describe());
  if (track.uncertainty() > targets.back().error / 100) {
    throw std::runtime_error(sentence + " That is too much to measure the errors.");
  }
  return sentence;
}

}  // namespace

std::filesystem::path case_file(const std::string& workload, const Target& target) {
  return fmt::format("{}/cases/{}-{}.toml", AHAT_BENCHMARK_SOURCES, workload, target.name);
}

const Entrant* Race::winner(Role role, double target) const {
  const Entrant* fastest = nullptr;
  for (const Entrant& entrant : entrants) {
    if (entrant.role != role || entrant.target != target || !entrant.qualifies()) continue;
    if (fastest == nullptr || entrant.best.seconds < fastest->best.seconds) fastest = &entrant;
  }
  return fastest;
}

Race race(const std::string& workload, const Tuning& tuning, const RaceOptions& options) {
  const Track track(workload, tuning);
  Race result{workload, describe_reference(track, tuning), {}};

  fmt::print(stderr, "{}: round 1", workload);
  for (const Target& target : targets)
    result.entrants.push_back(enter_case(track, workload, target));
  for (const TunedPeer& tuned : tuning.peers) {
    const bool in_ratios = tuned.contender && tuned.target <= targets.front().error;
    if (in_ratios || !options.quick) result.entrants.push_back(enter_peer(track, tuned, in_ratios));
  }
  if (!options.quick) {
    const Entrant* const pace = result.winner(Role::general, targets.back().error);
    const double max_seconds = pace != nullptr ? 10 * pace->best.seconds : 1;
    for (const Sweep& sweep : sweeps) enter_sweep(track, sweep, max_seconds, result);
  }
  for (int round = 2; round <= options.repeats; ++round) {
    fmt::print(stderr, " {}", round);
    for (Entrant& entrant : result.entrants) {
      if (needs_another_lap(entrant)) run_again(entrant);
    }
  }
  fmt::print(stderr, "\n");
  for (Entrant& entrant : result.entrants) entrant.run = nullptr;
  return result;
}

}  // namespace ahat::benchmarks
