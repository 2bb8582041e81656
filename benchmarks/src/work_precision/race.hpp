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

/// An error at which times are compared, and how the names of case files spell it.
struct Target {
  double error;
  std::string_view name;
};
inline constexpr std::array<Target, 2> targets{{{1e-6, "1e-6"}, {1e-9, "1e-9"}}};

std::filesystem::path case_file(const std::string& workload, const Target& target);

enum class Role { tuned_case, swept_collocation, swept_linearly_implicit, general, specialist };

/// One command, with the least time and the greatest error of its laps.
struct Entrant {
  Role role;
  std::string curve;    ///< the line of the diagram that it belongs to
  std::string setting;  ///< what tells it from the others on that line
  double target;        ///< the error that it has to meet; infinite in a sweep
  bool in_ratios;       ///< only these can get every repeat
  Lap best;
  std::function<Lap()> run;  ///< valid only during the race
  int laps = 1;

  bool qualifies() const { return best.failure.empty() && best.error <= target; }
};

struct Race {
  std::string workload;
  std::string reference;  ///< how it was computed and checked, as a sentence
  std::vector<Entrant> entrants;

  /// The fastest in that role that meets the error; null if none does.
  const Entrant* winner(Role role, double target) const;
};

struct RaceOptions {
  bool quick = false;    ///< only what the ratios need
  bool figures = false;  ///< the diagrams go into the manual too
  int repeats = 7;
};

/// The entrants take turns, so that a noisy minute slows them all.
Race race(const std::string& workload, const Tuning& tuning, const RaceOptions& options);

}  // namespace ahat::benchmarks
