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

/// Looks for cheap runs in equal steps that meet an error. It goes by errors and counts of
/// iterations, never by the clock, so it finds the same runs every time.
struct FixedStepSearch {
  const Track& track;
  std::filesystem::path file;
  std::vector<std::string> method;  ///< the overrides that name it
  int order;
  double target;

  /// The steps that need the fewest iterations. They are often not the fewest steps that would do,
  /// because the iteration slows down on long ones.
  std::optional<Run> best_steps(std::int64_t guess, double solve_tolerance) const;

  /// Improves on a run with the default stage iteration, by a ladder of values of solve_tolerance.
  Run best_solve_tolerance(const Run& converged) const;

  bool improves(const Run& trial, const std::optional<Run>& best) const;
  Run run(std::int64_t steps, double solve_tolerance) const;
};

}  // namespace ahat::benchmarks
