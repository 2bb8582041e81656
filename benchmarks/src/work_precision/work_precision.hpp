#pragma once

#include <filesystem>

#include "work_precision/race.hpp"

namespace ahat::benchmarks {

struct WorkPrecisionOptions : RaceOptions {
  bool quick = false;    ///< only what the ratios need
  bool figures = false;  ///< the diagrams go into the manual too
};

/// Races ahat's tuned cases against tuned peers, prints the ratios and writes a report. Returns
/// false if one of the cases misses its error.
bool work_precision(const WorkPrecisionOptions& options, const std::filesystem::path& out);

}  // namespace ahat::benchmarks
