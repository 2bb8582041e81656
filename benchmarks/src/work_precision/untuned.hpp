#pragma once

#include <filesystem>
#include <string>

#include "work_precision/race.hpp"

namespace ahat::benchmarks {

struct UntunedOptions : RaceOptions {
  std::string integrator = "auto";
};

/// Races ahat with nothing but a tolerance against tuned peers, prints the ratios and writes a
/// report. Returns false if ahat misses an error at every tolerance that was tried.
bool race_untuned(const UntunedOptions& options, const std::filesystem::path& out);

}  // namespace ahat::benchmarks
