#pragma once

#include <map>
#include <string>
#include <vector>

namespace ahat::benchmarks {

struct PeerSetting {
  std::string peer;
  double parameter = 0;  ///< a number of steps, or a tolerance below 1

  bool takes_steps() const { return parameter >= 1; }
  bool is_xmds2() const { return peer.starts_with("xmds2-"); }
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
  double curve_steps = 0;  ///< where the curve of gauss:3 starts, in a workload with a diagram
};

/// Reads peers/tuned.toml, by workload.
std::map<std::string, Tuning> read_tunings();

std::vector<std::string> workloads_of(const std::map<std::string, Tuning>& tunings);

}  // namespace ahat::benchmarks
