#pragma once

#include <filesystem>

namespace ahat::benchmarks {

struct RankOptions {
  int ranks = 2;
  int points = 128;  ///< along each of the three axes
  int repeats = 5;
};

/// Time and memory of `ahat run` on several ranks against one, and its solve against FFTW's.
void study_ranks(const RankOptions& options, const std::filesystem::path& out);

}  // namespace ahat::benchmarks
