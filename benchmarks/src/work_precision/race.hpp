#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "work_precision/track.hpp"
#include "work_precision/tuning.hpp"

namespace ahat::benchmarks {

/// An error at which times are compared, and how tables and the names of case files spell it.
struct Target {
  double error;
  std::string_view name;
};

/// The larger error comes first.
using Targets = std::array<Target, 2>;

inline constexpr Targets loose_targets{{{1e-4, "1e-4"}, {1e-7, "1e-7"}}};
inline constexpr Targets tight_targets{{{1e-6, "1e-6"}, {1e-9, "1e-9"}}};

/// cases/WORKLOAD.toml, which has no method and only a tolerance.
std::filesystem::path case_file(const std::string& workload);

enum class Role {
  ours,  ///< ahat's run in a ratio
  swept_collocation,
  swept_linearly_implicit,
  swept_splitting,
  general,
  specialist,
  xmds2
};

/// One command, with the least time and the greatest error of its laps.
struct Entrant {
  Role role;
  std::string curve;    ///< the line of the diagram that it belongs to
  std::string setting;  ///< what tells it from the others on that line
  double target;        ///< the error that it has to meet; infinite if it only extends a curve
  bool in_ratios;       ///< only these can get every repeat
  Lap best;
  std::function<Lap()> run;  ///< valid only during the race
  int laps = 1;
  PeerSetting peer{};

  bool qualifies() const { return best.failure.empty() && best.error <= target; }
};

struct Race {
  /// Throws if the reference is too uncertain to measure these errors.
  Race(const Track& track, const Tuning& tuning, const Targets& errors);

  std::string workload;
  Targets targets;
  std::string reference;  ///< how it was computed and checked, as a sentence
  std::vector<Entrant> entrants;

  /// Runs the peer once. One that just misses its error is tightened until it meets it.
  void enter_peer(const Track& track, const TunedPeer& tuned, bool in_ratios);

  /// Runs the later laps. The entrants take turns, so that a noisy minute slows them all.
  void finish(int repeats);

  /// The fastest in that role that meets the error; null if none does.
  const Entrant* winner(Role role, double target) const;
};

struct RaceOptions {
  std::vector<std::string> workloads;  ///< empty for all
  int repeats = 7;
};

/// Throws InputError unless each of `chosen` is available, and named once.
std::vector<std::string> choose_workloads(const std::vector<std::string>& chosen,
                                          const std::vector<std::string>& available);

}  // namespace ahat::benchmarks
