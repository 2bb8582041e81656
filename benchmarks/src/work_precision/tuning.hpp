#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace ahat::benchmarks {

struct PeerSetting {
  std::string peer;
  double parameter = 0;  ///< a number of steps, or a tolerance below 1

  std::string describe() const;

  /// A little more accurate, for a processor whose rounding makes the tuned value just miss.
  PeerSetting tightened() const;
};

struct TunedPeer {
  PeerSetting setting;
  double target = 0;  ///< the error that it was tuned for
  bool contender = false;
};

struct Tuning {
  PeerSetting reference;
  PeerSetting check;
  std::vector<TunedPeer> peers;
};

/// Reads peers/tuned.toml, by workload.
std::map<std::string, Tuning> read_tunings(const std::filesystem::path& path);

}  // namespace ahat::benchmarks
