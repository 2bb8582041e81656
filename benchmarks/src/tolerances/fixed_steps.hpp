#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "work_precision/track.hpp"

namespace ahat::benchmarks {

/// A command of `ahat run`, and what it did.
struct Run {
  std::vector<std::string> overrides;
  double solve_tolerance = 0;
  Lap lap{};
};

/// Looks for cheap runs in equal steps that meet an error. It goes by errors and counts of sweeps,
/// never by the clock, so it finds the same runs every time.
struct FixedStepSearch {
  const Track& track;
  std::filesystem::path file;
  std::vector<std::string> method;  ///< the overrides that name it
  int order;
  double target;

  /// With the default stage iteration, and within 3% of the fewest steps.
  std::optional<Run> fewest_steps(std::int64_t guess) const;

  /// The fewest sweeps over a ladder of values of solve_tolerance, starting from fewest_steps().
  Run fewest_sweeps(const Run& converged) const;

  Run run(std::int64_t steps, double solve_tolerance) const;
};

}  // namespace ahat::benchmarks
