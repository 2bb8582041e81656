#pragma once

#include <cmath>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "work_precision/tuning.hpp"

namespace ahat::benchmarks {

/// ‖state − reference‖/‖reference‖ in the 2-norm; infinite for NaN.
double relative_distance(const std::vector<double>& state, const std::vector<double>& reference);

/// What one process did.
struct Lap {
  double seconds = HUGE_VAL;  ///< by the program's own clock
  double error = HUGE_VAL;    ///< relative, in the 2-norm; infinite if the run failed
  std::int64_t steps = 0;
  std::int64_t rejected_steps = 0;
  std::int64_t iterations = 0;
  std::string method{};  ///< ahat's nodes, or its weights of splitting
  std::string library{};
  bool specialist = false;
  std::string failure{};
};

/// Runs ahat and the peers on one workload, each time as a new process on one thread, and measures
/// their final states against the same reference.
class Track {
 public:
  /// Computes the reference and its check, unless an earlier run has left them in the build folder.
  Track(std::string workload, const Tuning& tuning);
  Track(const Track&) = delete;
  Track& operator=(const Track&) = delete;
  ~Track();

  const std::string& workload() const { return workload_; }

  /// The relative difference between the reference and its check.
  double uncertainty() const { return uncertainty_; }

  bool has_xmds2() const;

  Lap run_peer(const PeerSetting& setting) const;

  /// Each of the overrides is "table.key=value".
  Lap run_ahat(const std::filesystem::path& case_file,
               const std::vector<std::string>& overrides = {}) const;

 private:
  Lap launch(const std::vector<std::string>& command) const;
  Lap launch_peer(const PeerSetting& setting) const;
  std::vector<double> cached_solution(const PeerSetting& setting) const;

  std::string workload_;
  std::filesystem::path scratch_;
  std::vector<double> reference_;  // real and imaginary parts interleaved
  double uncertainty_ = 0;
};

}  // namespace ahat::benchmarks
