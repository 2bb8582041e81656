#pragma once

#include <string>
#include <vector>

namespace ahat::benchmarks {

struct SearchOptions {
  std::string workload;
  std::vector<std::string> guesses;  ///< each is PEER=PARAMETER, for the first error
  std::vector<double> errors{1e-4, 1e-6, 1e-7, 1e-9};
};

/// Prints each peer's cheapest parameter for each error, as a line for peers/tuned.toml. It goes by
/// errors and never by the clock, but shows the times, which tell the contenders from the others.
void tune_peers(const SearchOptions& options);

}  // namespace ahat::benchmarks
