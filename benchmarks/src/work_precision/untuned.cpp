#include "work_precision/untuned.hpp"

#include <cmath>
#include <map>

#include <fmt/format.h>

#include "layers.hpp"
#include "prose.hpp"
#include "work_precision/results.hpp"

namespace ahat::benchmarks {
namespace {

/// The tolerance starts at the error, and falls by √10 until a run meets that. The runs that miss
/// stay among the entrants, so that the report shows them.
void enter_ahat(const Track& track, const std::string& integrator, double error, Race& race) {
  constexpr int max_tightenings = 6;
  for (int k = 0; k <= max_tightenings; ++k) {
    const std::string tolerance = fmt::format("{:.1e}", error * std::pow(10, -0.5 * k));
    const auto run = [&track, integrator, tolerance] {
      return track.run_ahat(case_file(track.workload()),
                            {"method.integrator=" + integrator, "time.tolerance=" + tolerance});
    };
    const Lap lap = run();
    race.entrants.push_back({Role::ours, "ahat", "tolerance " + tolerance, error, true, lap, run});
    if (lap.error <= error || !lap.failure.empty()) return;
  }
}

/// Runs the best of a class once more, far more accurately, if ahat ended below its error.
void extend_curve(const Track& track, Role role, Race& race) {
  const Entrant* const ours = race.winner(Role::ours, race.targets.back().error);
  const Entrant* const peer = race.winner(role, race.targets.back().error);
  if (ours == nullptr || peer == nullptr || ours->best.error >= peer->best.error) return;
  PeerSetting setting = peer->peer;
  setting.parameter *= setting.takes_steps() ? 2 : 0.01;
  race.enter_peer(track, {setting, HUGE_VAL}, false);
}

Race race_with_tolerances(const std::string& workload, const Tuning& tuning,
                          const UntunedOptions& options) {
  const Track track(workload, tuning);
  Race race(track, tuning, loose_targets);
  for (const Target& target : race.targets) {
    enter_ahat(track, options.integrator, target.error, race);
    for (const TunedPeer& tuned : tuning.peers) {
      if (!tuned.contender || tuned.target != target.error) continue;
      if (!tuned.setting.is_xmds2() || track.has_xmds2()) race.enter_peer(track, tuned, true);
    }
  }
  for (const Role role : {Role::general, Role::specialist}) extend_curve(track, role, race);
  race.finish(options.repeats);
  return race;
}

/// The ratio for a peer that is tuned to the error of our run. Between the winners of its class,
/// time is taken as a power of the error. Beyond them there is only a bound.
std::string ratio_at_equal_error(const Race& race, const Entrant& peer, const Lap& ours) {
  const Lap* coarse = &peer.best;
  if (ours.error >= coarse->error) return ratio(coarse->seconds, ours.seconds);
  for (const double target : {race.targets.back().error, HUGE_VAL}) {
    const Entrant* const next = race.winner(peer.role, target);
    if (next == nullptr || next->best.error >= coarse->error) continue;
    const Lap& fine = next->best;
    if (fine.error <= ours.error) {
      const double t = std::log(ours.error / coarse->error) / std::log(fine.error / coarse->error);
      return ratio(coarse->seconds * std::pow(fine.seconds / coarse->seconds, t), ours.seconds);
    }
    coarse = &fine;
  }
  return "> " + ratio(coarse->seconds, ours.seconds);
}

reports::Table untuned_table(const std::vector<Race>& races) {
  reports::Table table{
      {"workload", "error", "ahat's setting", "its choice", "its error", "ms", "best general peer",
       "ms", "ratio", "at equal error", "best specialist", "ms", "ratio", "at equal error"},
      {},
      "A ratio is the peer's time over ahat's, with the peer tuned to the given error. The one at "
      "equal error interpolates the peers' times to the error that ahat reached.",
      "ratios"};
  for (const Race& race : races) {
    for (const Target& target : race.targets) {
      std::vector<std::string>& row = table.rows.emplace_back();
      row = {race.workload, std::string(target.name), "missed"};
      if (const Entrant* const ours = race.winner(Role::ours, target.error)) {
        row.back() = ours->setting;
        row.insert(row.end(), {ours->best.method, fmt::format("{:.1e}", ours->best.error),
                               milliseconds(ours->best.seconds)});
        for (const Role role : {Role::general, Role::specialist}) {
          const Entrant* const peer = race.winner(role, target.error);
          append_peer(peer, ours, row);
          row.push_back(peer != nullptr ? ratio_at_equal_error(race, *peer, ours->best) : "");
        }
      }
      row.resize(table.header.size());
    }
  }
  return table;
}

reports::Table xmds2_table(const std::vector<Race>& races) {
  reports::Table table{{"workload", "error", "ahat, ms", "XMDS2", "ms", "ratio"},
                       {},
                       "XMDS2 with its fastest algorithm and parameter, in the same race.",
                       "xmds2"};
  for (const Race& race : races) {
    for (const Target& target : race.targets) {
      if (race.winner(Role::xmds2, target.error) == nullptr) continue;
      table.rows.push_back(ratio_row(race, target, {Role::xmds2}));
    }
  }
  return table;
}

}  // namespace

bool race_untuned(const UntunedOptions& options, const std::filesystem::path& out) {
  const std::map<std::string, Tuning> tunings = read_tunings();
  const auto workloads = choose_workloads(options.workloads, workloads_of(tunings));
  cases::make_folder(out);
  Results results{"Nothing but a tolerance, against tuned peers", options.repeats};
  bool wants_xmds2 = false;
  for (const std::string& workload : workloads) {
    const Tuning& tuning = tunings.at(workload);
    results.races.push_back(race_with_tolerances(workload, tuning, options));
    for (const TunedPeer& tuned : tuning.peers) wants_xmds2 |= tuned.setting.is_xmds2();
  }
  results.tables = {untuned_table(results.races)};
  if (const reports::Table table = xmds2_table(results.races); !table.rows.empty()) {
    results.tables.push_back(table);
  } else if (wants_xmds2) {
    results.remark = "XMDS2 did not race: it needs the command xmds2, from Debian's package xmds2.";
  }
  return publish(results, out);
}

}  // namespace ahat::benchmarks
