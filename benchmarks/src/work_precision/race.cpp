#include "work_precision/race.hpp"

#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

namespace ahat::benchmarks {
namespace {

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

}  // namespace

std::filesystem::path case_file(const std::string& workload) {
  return fmt::format("{}/cases/{}.toml", AHAT_BENCHMARK_SOURCES, workload);
}

Race::Race(const Track& track, const Tuning& tuning, const Targets& errors)
    : workload(track.workload()),
      targets(errors),
      reference(fmt::format("The reference ({}) differs by {:.1e} from its check ({}).",
                            tuning.reference.describe(), track.uncertainty(),
                            tuning.check.describe())) {
  if (track.uncertainty() > targets.back().error / 100) {
    throw std::runtime_error(reference + " That is too much to measure the errors.");
  }
  fmt::print(stderr, "{}: round 1", workload);
}

void Race::enter_peer(const Track& track, const TunedPeer& tuned, bool in_ratios) {
  PeerSetting setting = tuned.setting;
  Lap lap = track.run_peer(setting);
  for (int tries = 0; tries < 8 && lap.error > tuned.target && lap.failure.empty(); ++tries) {
    setting = setting.tightened();
    lap = track.run_peer(setting);
  }
  // A broken peer must not leave the field to a slower one.
  if (!lap.failure.empty()) throw std::runtime_error(setting.describe() + ": " + lap.failure);
  const Role role = lap.specialist ? Role::specialist : Role::general;
  entrants.push_back({.role = setting.is_xmds2() ? Role::xmds2 : role,
                      .curve = lap.library,
                      .setting = setting.describe(),
                      .target = tuned.target,
                      .in_ratios = in_ratios,
                      .best = lap,
                      .run = [&track, setting] { return track.run_peer(setting); },
                      .peer = setting});
}

void Race::finish(int repeats) {
  for (int round = 2; round <= repeats; ++round) {
    fmt::print(stderr, " {}", round);
    for (Entrant& entrant : entrants) {
      if (needs_another_lap(entrant, *this)) run_again(entrant);
    }
  }
  fmt::print(stderr, "\n");
  for (Entrant& entrant : entrants) entrant.run = nullptr;
}

const Entrant* Race::winner(Role role, double target) const {
  const Entrant* fastest = nullptr;
  for (const Entrant& entrant : entrants) {
    if (entrant.role != role || entrant.target != target || !entrant.qualifies()) continue;
    if (fastest == nullptr || entrant.best.seconds < fastest->best.seconds) fastest = &entrant;
  }
  return fastest;
}

std::vector<std::string> choose_workloads(const std::vector<std::string>& chosen,
                                          const std::vector<std::string>& available) {
  for (const std::string& workload : chosen) {
    if (std::ranges::count(available, workload) == 0 || std::ranges::count(chosen, workload) > 1) {
      throw InputError(fmt::format("cannot race '{}': name {}, once each", workload,
                                   detail::list_of(available, "or")));
    }
  }
  return chosen.empty() ? available : chosen;
}

}  // namespace ahat::benchmarks
