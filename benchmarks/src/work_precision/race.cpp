#include "work_precision/race.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "ahat/method.hpp"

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

/// More and more steps, each run some twenty times as accurate as the last, until the error is
/// below the last target or a run takes too long. The stages are solved as well as that error
/// needs.
void enter_sweep(const Track& track, const Sweep& sweep, Race& race) {
  constexpr double gain = 20;
  const bool collocation = sweep.role == Role::swept_collocation;
  const std::string integrator = collocation ? "collocation" : "linearly-implicit";
  const Method method = nodes(sweep.nodes);
  const int order = collocation ? method.order() : method.stages();
  const std::filesystem::path file = case_file(race.workload, targets.back());

  // The case for 1e-6 sets the scale: far longer steps are slow to solve, and too coarse to draw.
  const auto tuned_steps = static_cast<double>(race.entrants.front().best.steps);
  double steps = std::max(1.0, std::round(tuned_steps * (collocation ? 3 : 12) / method.stages()));
  double expected = targets.front().error;
  for (int rung = 0; rung < 12; ++rung) {
    const std::vector<std::string> overrides{
        "method.integrator=" + integrator, fmt::format("method.nodes={}", sweep.nodes),
        fmt::format("method.solve_tolerance={:.1e}", 0.3 * expected / steps),
        fmt::format("time.steps={}", steps)};
    const auto run = [&track, file, overrides] { return track.run_ahat(file, overrides); };
    const Lap lap = run();
    race.entrants.push_back({sweep.role, fmt::format("ahat, {} {}", integrator, sweep.nodes),
                             fmt::format("{} steps", steps), HUGE_VAL, false, lap, run});
    const double max_seconds = lap.error < targets.front().error ? 1 : 3;
    const bool too_slow = rung > 0 && lap.failure.empty() && lap.seconds > max_seconds;
    if (lap.error < targets.back().error || too_slow) return;

    const double more = std::ceil(steps * std::pow(gain, 1.0 / order));
    expected =
        std::clamp(lap.error * std::pow(steps / more, order), targets.back().error / 10, 1e-4);
    steps = more;
  }
}

void run_again(Entrant& entrant) {
  const Lap lap = entrant.run();
  entrant.best.seconds = std::min(entrant.best.seconds, lap.seconds);
  entrant.best.error = std::max(entrant.best.error, lap.error);
  entrant.best.failure = lap.failure;
  ++entrant.laps;
}

/// Noise matters most to a short run, and to one that may decide a ratio.
bool needs_another_lap(const Entrant& entrant, const Race& race) {
  if (!entrant.qualifies()) return false;
  const double spent = entrant.laps * entrant.best.seconds;
  if (!entrant.in_ratios) return entrant.laps < 3 && spent < 0.15;
  const double lead = race.winner(entrant.role, entrant.target)->best.seconds;
  const bool in_reach = entrant.best.seconds < 1.4 * lead;
  return in_reach ? entrant.laps < 3 || spent < 3 : entrant.laps < 2 || spent < 0.3;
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
    for (const Sweep& sweep : sweeps) enter_sweep(track, sweep, result);
  }
  for (int round = 2; round <= options.repeats; ++round) {
    fmt::print(stderr, " {}", round);
    for (Entrant& entrant : result.entrants) {
      if (needs_another_lap(entrant, result)) run_again(entrant);
    }
  }
  fmt::print(stderr, "\n");
  for (Entrant& entrant : result.entrants) entrant.run = nullptr;
  return result;
}

}  // namespace ahat::benchmarks
