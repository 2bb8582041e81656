#include "work_precision/tuning.hpp"

#include <cmath>
#include <cstddef>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "formats/toml_file.hpp"
#include "layers.hpp"

namespace ahat::benchmarks {
namespace {

using View = toml::node_view<const toml::node>;

template <class T>
T required(View node, const std::string& what) {
  if (const auto value = node.value<T>()) return *value;
  throw InputError("the peers' tuned parameters lack " + what);
}

PeerSetting read_setting(View pair, const std::string& key) {
  return {required<std::string>(pair[0], "the peer of " + key),
          required<double>(pair[1], "the parameter of " + key)};
}

void read_peers(View lists, View errors, bool contender, std::vector<TunedPeer>& peers) {
  if (!lists.is_table()) return;
  for (const auto& [key, list] : *lists.as_table()) {
    const std::string peer(key.str());
    for (std::size_t k = 0; errors[k]; ++k) {
      const auto parameter = required<double>(View(list)[k], "a parameter of " + peer);
      const auto target = required<double>(errors[k], "a number in `errors`");
      if (parameter > 0) peers.push_back({{peer, parameter}, target, contender});
    }
  }
}

}  // namespace

std::string PeerSetting::describe() const {
  return takes_steps() ? fmt::format("{}, {} steps", peer, parameter)
                       : fmt::format("{}, tolerance {:.2g}", peer, parameter);
}

PeerSetting PeerSetting::tightened() const {
  return {peer, takes_steps() ? std::ceil(1.01 * parameter) : 0.85 * parameter};
}

std::map<std::string, Tuning> read_tunings() {
  const toml::table file = cases::read_toml_file(AHAT_BENCHMARK_SOURCES "/peers/tuned.toml");
  std::map<std::string, Tuning> tunings;
  for (const auto& [key, node] : file) {
    if (!node.is_table()) continue;
    const std::string workload(key.str());
    const View table(node);
    Tuning& tuning = tunings[workload];
    tuning.reference = read_setting(table["reference"], workload + ".reference");
    tuning.check = read_setting(table["check"], workload + ".check");
    tuning.curve_steps = table["curve_steps"].value_or(1.0);
    read_peers(table["contenders"], file["errors"], true, tuning.peers);
    read_peers(table["others"], file["errors"], false, tuning.peers);
  }
  return tunings;
}

std::vector<std::string> workloads_of(const std::map<std::string, Tuning>& tunings) {
  std::vector<std::string> names;
  names.reserve(tunings.size());
  for (const auto& entry : tunings) names.push_back(entry.first);
  return names;
}

}  // namespace ahat::benchmarks
